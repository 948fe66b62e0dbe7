// How bright a frame's channels come out: the mean of their display values, or of the palette's lightness.
#pragma once

#include "develop/tone.h"
#include "viewer/live/frame.h"

namespace gb {

class LightMeter {
 public:
  LightMeter(const Frame& frame, const Scene& look);

  // Under its own levels, or its steady ones if speckles have raised its white.
  [[nodiscard]] double brightness(std::size_t channel) const;
  // What its densities are multiplied by for that.
  [[nodiscard]] double ownLift(std::size_t channel) const { return ownLifts_.at(channel); }
  // Under the levels of another frame, in place of its own.
  [[nodiscard]] double brightnessUnder(const LightMeter& other, std::size_t channel) const;
  // The lift that gives this brightness, or comes nearest to it.
  [[nodiscard]] double liftFor(std::size_t channel, double wanted) const;

 private:
  [[nodiscard]] double meanUnder(const ToneTables& tone, std::size_t channel, double lift,
                                 double areaRatio = 1) const;

  ToneTables tone_;
  // Brightness, for evenly spaced display values.
  std::vector<double> distances_;
  std::vector<std::vector<Levels::Group>> groups_;
  std::vector<double> ownLifts_;
  double pixels_;
  double pixelSize_;
};

}  // namespace gb
