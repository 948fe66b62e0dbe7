// All the counts of a scene, and the densities that they stand for.
#pragma once

#include <optional>
#include <vector>

#include "film/histogram.h"

namespace gb {

// A layer is the sum of some planes of one histogram.
struct ChannelSource {
  std::size_t histogram = 0;
  PlaneSet planes = 0;

  bool operator==(const ChannelSource&) const = default;
};

// Those of a spectrum's layers.
std::vector<ChannelSource> spectrumSources();

struct FilmShape {
  std::vector<HistogramShape> histograms;
  std::vector<ChannelSource> channels;

  // Gives as many pixels a half buffer as a fixed allowance of memory holds.
  void sizeHalfBuffers();
  [[nodiscard]] std::uint64_t bytes() const;
  [[nodiscard]] bool isSpectrum() const { return histograms.front().isSpectrum; }
  // What a picture is made from: the channels, or a spectrum's sum and then its layers.
  [[nodiscard]] std::vector<ChannelSource> picturedSources() const;
  // See Film::noise(). There are sums for the pictured sources, of which a spectrum needs only the first.
  [[nodiscard]] std::optional<double> noiseOf(std::span<const NoiseSums> sums) const;
  bool operator==(const FilmShape&) const = default;
};

// Rows of values, however they are stored. Several threads may read at once.
class Layers {
 public:
  virtual ~Layers() = default;
  [[nodiscard]] virtual ImageSize size() const = 0;
  [[nodiscard]] virtual std::size_t layerCount() const = 0;
  virtual void readRow(std::size_t layer, std::size_t row, std::span<float> values) const = 0;
};

// Its layers are the channels' densities, or a spectrum's.
class Film final : public Layers {
 public:
  explicit Film(const FilmShape& shape);

  [[nodiscard]] Histogram& histogram(std::size_t index) { return histograms_.at(index); }
  [[nodiscard]] const Histogram& histogram(std::size_t index) const { return histograms_.at(index); }
  [[nodiscard]] const FilmShape& shape() const { return shape_; }

  [[nodiscard]] ImageSize size() const override { return histograms_.front().shape().image; }
  [[nodiscard]] std::size_t layerCount() const override { return shape_.channels.size(); }
  void readRow(std::size_t layer, std::size_t row, std::span<float> values) const override;

  // False until samples have been counted. Walkers count theirs in whole moves.
  [[nodiscard]] bool isExposed() const;

  // Whether every pixel has two estimates to tell its noise from.
  [[nodiscard]] bool hasHalves() const { return gb::hasHalves(reader(0)); }
  // If so: a row, and its noiseAt().
  void readWithNoise(std::size_t layer, std::size_t row, std::span<float> values,
                     std::span<float> noise) const;

  // The root mean square of the pixels' standard errors over the mean pixel, in the worst channel that is not
  // empty. Unknown while all are empty, or the odd passes have hardly begun.
  [[nodiscard]] std::optional<double> noise() const;

 private:
  [[nodiscard]] ChannelReader reader(std::size_t layer) const;

  FilmShape shape_;
  std::vector<Histogram> histograms_;
};

}  // namespace gb
