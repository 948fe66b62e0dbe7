#include "advice/course.h"

#include <algorithm>
#include <utility>

namespace gb {

Course::Course(const SingleOrbit& orbit, Complex point, double radius)
    : c(point), last(orbit.startAt(point)) {
  Complex previous;
  double peak = 0;
  while (end == End::kWanders && steps++ < kLongest) {
    const Complex earlier = std::exchange(previous, last);
    last = orbit.pointAfter(last, c, earlier);
    const double size = std::norm(last);
    peak = std::max(peak, size);
    // Those that settle on 0 never stop shrinking.
    const double least = 1e-14 * size + 1e-60;
    const double step = std::norm(last - previous);
    const double stepBefore = std::norm(previous - earlier);
    if (!(size <= radius * radius)) {
      end = End::kEscapes;
    } else if (step < least && step <= 0.99 * stepBefore && stepBefore < 1e8 * least) {
      end = End::kSettles;
    }
    if (end == End::kSettles || size <= std::norm(previous)) reach = std::sqrt(peak);
  }
  steps = std::min(steps, kLongest);
}

}  // namespace gb
