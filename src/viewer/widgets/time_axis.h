// The stretch of time that the timeline shows, and where it lies across the window.
#pragma once

#include <algorithm>
#include <cmath>

namespace gb {

// The least of 1, 2 or 5 times a power of ten that is no less than that.
inline double roundStep(double least) {
  double step = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {2.0, 2.5, 2.0}) step *= step < least ? factor : 1;
  return step;
}

struct TimeAxis {
  float left = 0;
  float right = 1;
  // In seconds.
  double start = 0;
  double end = 1;

  [[nodiscard]] double length() const { return end - start; }
  [[nodiscard]] double secondsIn(float width) const { return length() * double{width / (right - left)}; }
  [[nodiscard]] double timeAt(float place) const { return start + secondsIn(place - left); }
  [[nodiscard]] float placeOf(double time) const {
    return left + (right - left) * static_cast<float>((time - start) / length());
  }
  [[nodiscard]] bool shows(double time) const {
    return time > start - secondsIn(1) && time < end + secondsIn(1);
  }

  // These two keep within an animation of that duration.
  void show(double first, double seconds, double duration) {
    constexpr double kClosest = 0.1;
    seconds = std::min(std::max(seconds, kClosest), duration);
    start = std::clamp(first, 0.0, duration - seconds);
    end = seconds == duration ? duration : start + seconds;
  }
  // The time at that place stays there.
  void zoom(float place, double factor, double duration) {
    const double time = timeAt(place);
    const double share = (time - start) / length();
    show(start, length() / factor, duration);
    show(time - share * length(), length(), duration);
  }

  bool operator==(const TimeAxis&) const = default;
};

}  // namespace gb
