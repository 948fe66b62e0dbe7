// How the values of a layer are distributed: what tone mapping needs to know of the whole picture.
#pragma once

#include "film/film.h"
#include "kernels/picture/tone.h"

namespace gb {

class Levels {
 public:
  // Pixels of about the same value.
  struct Group {
    float value;
    std::uint64_t pixels;
  };

  Levels(const Layers& layers, std::size_t layer, unsigned threads);
  // Quicker, for a curve that needs only least() and greatest().
  static Levels ofExtremes(const Layers& layers, std::size_t layer, unsigned threads);
  // For values that are elsewhere. `countBins` counts those above zero by their rankBin().
  Levels(const Extremes& extremes,
         const std::function<std::vector<std::uint64_t>(const ChannelTone&)>& countBins);

  // For filtered values, given the greatest before the filter. It flattens true peaks along with speckles,
  // and a picture whose white is its brightest pixel would come out too bright.
  void keepPeak(float unfiltered);

  // Over all pixels, the zeros too.
  [[nodiscard]] float least() const { return least_; }
  [[nodiscard]] float greatest() const { return greatest_; }
  // Of the pixels above zero, within 1% of the exact value. 0 if there are none.
  [[nodiscard]] float percentile(double percent) const;
  // The same among all of that many pixels, the zeros too.
  [[nodiscard]] float percentileOfAll(double percent, std::size_t pixels) const;
  // The sum of the values, within a fraction of 1%.
  [[nodiscard]] double light() const;
  // The share of the pixels above zero that are no brighter than this.
  [[nodiscard]] double shareUpTo(float value) const;
  // The pixels above zero, in a few hundred groups at most.
  [[nodiscard]] std::vector<Group> groups() const;
  // See ToneMap::ranks and ChannelTone.
  [[nodiscard]] std::vector<float> ranks() const;
  [[nodiscard]] const ChannelTone& binning() const { return binning_; }

  // For the sum of a spectrum: the light of each layer.
  std::array<double, kSpectrumLayers> layerLight{};

 private:
  [[nodiscard]] float middleOfBins(uint first, uint count) const;

  float least_ = 0;
  float greatest_ = 0;
  ChannelTone binning_{};
  // The pixels above zero in each bin or below it.
  std::vector<std::uint64_t> cumulative_;
};

}  // namespace gb
