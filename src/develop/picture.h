// A finished picture, and how densities become one.
#pragma once

#include "develop/finisher.h"
#include "develop/tone.h"

namespace gb {

// Display values of 16 bits: red, green and blue for each pixel, row by row from the top.
class Picture {
 public:
  explicit Picture(ImageSize size, Contents contents = Contents::kZeros)
      : size_(size), samples_(3 * size.pixels(), contents) {}

  [[nodiscard]] ImageSize size() const { return size_; }
  [[nodiscard]] std::span<std::uint16_t> samples() { return samples_.values(); }
  [[nodiscard]] std::span<const std::uint16_t> samples() const { return samples_.values(); }
  [[nodiscard]] std::span<const std::uint16_t> row(std::size_t index) const {
    return samples().subspan(3 * index * size_.columns(), 3 * size_.columns());
  }

 private:
  ImageSize size_;
  PageArray<std::uint16_t> samples_;
};

// Fills the layers of a strip of the counted pixels. Several threads call it at once.
using StripFiller = std::function<void(const Strip& strip)>;
// On the host, a few rows at a time.
Picture pictureInStrips(const Scene& look, const ToneMap& tone, uint layers, unsigned threads,
                        const StripFiller& fill);

// The densities are those that are pictured: see withSum().
Picture develop(const Scene& scene, const Layers& densities, unsigned threads,
                std::span<const float> peaks = {});

}  // namespace gb
