// The counts of one trace.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "base/page_array.h"
#include "kernels/picture/resolve.h"
#include "scene/scene.h"

namespace gb {

// A picture that is its own mirror image stores one half, from the axis outwards.
enum class Fold : std::uint8_t { kNone, kRows, kColumns };

// Bit p stands for plane p.
using PlaneSet = std::uint32_t;

// How the even and the odd passes are correlated, for the noise estimate. Checkpoints store the number.
enum class Halves : std::uint8_t {
  kInterleaved,
  // Also of a wide view, where short orbits give most of the light.
  kInterleavedAndSmooth,
  kIndependent,
};

struct HistogramShape {
  ImageSize image;
  Fold fold = Fold::kNone;
  std::size_t planes = 1;
  Halves halves = Halves::kInterleaved;
  unsigned halfBufferShift = 0;
  // Its planes are a spectrum's layers.
  bool isSpectrum = false;

  [[nodiscard]] std::size_t columns() const {
    return fold == Fold::kColumns ? (image.columns() + 1) / 2 : image.columns();
  }
  [[nodiscard]] std::size_t rows() const {
    return fold == Fold::kRows ? (image.rows() + 1) / 2 : image.rows();
  }
  [[nodiscard]] std::size_t rowStride() const;
  [[nodiscard]] uint tileShift() const;
  [[nodiscard]] CounterLayout layout() const;
  [[nodiscard]] std::size_t counters() const { return planes * planeCounters(layout()); }
  // For counters of this shape, wherever they are. See Histogram::setSampleWeights().
  [[nodiscard]] ChannelReader reader(const std::uint64_t* counts, PlaneSet summed,
                                     const std::array<double, 2>& weights) const;
  bool operator==(const HistogramShape&) const = default;
};

class Histogram {
 public:
  explicit Histogram(const HistogramShape& shape) : shape_(shape), counters_(shape.counters()) {}

  [[nodiscard]] const HistogramShape& shape() const { return shape_; }
  [[nodiscard]] std::span<std::uint64_t> counters() { return counters_.values(); }
  [[nodiscard]] std::span<const std::uint64_t> counters() const { return counters_.values(); }

  // The count that a density of 1 would have reached, in the even and in the odd passes.
  void setSampleWeights(const std::array<double, 2>& weights) { weights_ = weights; }
  [[nodiscard]] const std::array<double, 2>& sampleWeights() const { return weights_; }

  [[nodiscard]] ChannelReader reader(PlaneSet planes) const {
    return shape_.reader(counters().data(), planes, weights_);
  }

 private:
  HistogramShape shape_;
  PageArray<std::uint64_t> counters_;
  std::array<double, 2> weights_{};
};

}  // namespace gb
