// A track's curves over the stretch of time that is shown, on a scale that holds them.
#pragma once

#include <imgui.h>

#include "scene/slot.h"
#include "viewer/widgets/time_axis.h"

namespace gb {

class TrackPlot {
 public:
  // Does nothing unless one of them has changed. A held scale lets a dragged value stay under the hand.
  void update(const Track& track, const Animation& animation, const TimeAxis& axis, bool holdsScale);

  // An imaginary part that is always 0 is left out.
  [[nodiscard]] std::size_t parts() const { return curves_.size(); }
  // From 0 at the bottom of the scale to 1 at its top.
  [[nodiscard]] float shareOf(const Decimal& value) const { return shareOfHeight(heightOf(value)); }
  // Raised by that share of the scale, with no more digits than a hand can mean.
  [[nodiscard]] Decimal raised(const Decimal& value, double share) const;
  [[nodiscard]] std::string describeEnd(bool isTop) const;
  void draw(float top, float bottom) const;

 private:
  [[nodiscard]] double heightOf(const Decimal& value) const {
    return isLogarithmic_ ? value.log() : value.rounded();
  }
  [[nodiscard]] float shareOfHeight(double height) const;
  void fitScale();

  // What the curves are of.
  Track track_;
  std::pair<double, bool> lap_;
  TimeAxis axis_;
  bool isScaleHeld_ = false;

  bool isLogarithmic_ = false;
  std::vector<std::vector<double>> curves_;
  double least_ = 0;
  double greatest_ = 1;
};

}  // namespace gb
