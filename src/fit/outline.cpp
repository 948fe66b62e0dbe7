// Rings of every size about a few likely places find the set's scale. A grid then finds its extent.
#include "fit/outline.h"

#include <algorithm>
#include <cmath>

#include "advice/landmarks.h"
#include "base/parallel.h"
#include "fit/bounds.h"

namespace gb {
namespace {

// Each ring is twice as wide as the last.
constexpr std::size_t kRings = 80;
constexpr std::size_t kSpokes = 16;
constexpr std::size_t kOutlineSide = 41;
// Of an orbit that has to go far out, or to come to rest.
constexpr int kLongCourse = 24;
// Of one that ends just beyond the set.
constexpr int kLongEscape = 11;

using Courses = std::vector<Course>;

double ringRadius(std::size_t ring) {
  return std::ldexp(1.0, static_cast<int>(ring) - static_cast<int>(kRings / 2));
}

int longestOf(std::span<const Course> courses, bool converges) {
  int longest = 0;
  for (const Course& course : courses) longest = std::max(longest, course.length(converges));
  return longest;
}

// Dust has no long orbits on any grid, and then the longest must do.
int leastLongOf(std::span<const Course> courses, bool converges, int usual) {
  const int longest = longestOf(courses, converges);
  return longest > usual + 4 ? usual : longest - std::clamp(longest / 4, 1, 4);
}

double shareThat(std::span<const Course> courses, Course::End end) {
  return static_cast<double>(std::ranges::count(courses, end, &Course::end)) /
         static_cast<double>(courses.size());
}

// Newton's method is slow far out and near its poles, so its subject is told by the roots nearest to 0.
std::optional<Bounds> boxOfRoots(const Courses& courses) {
  std::vector<Complex> roots;
  for (const Course& course : courses) {
    if (course.end == Course::End::kSettles) roots.push_back(course.last);
  }
  std::ranges::sort(roots, {}, [](Complex root) { return std::abs(root); });
  Bounds box;
  double firstGap = 0;
  for (const Complex root : roots) {
    const double gap = std::abs(root - roots.front());
    if (firstGap == 0 && gap > 1e-4 * std::abs(root) + 1e-12) firstGap = gap;
    if (firstGap == 0 || gap < 3.1 * firstGap) box.add(root);
  }
  return firstGap > 0 ? std::optional(Bounds::around(box.center(), 0.9 * box.longerSide())) : std::nullopt;
}

// Of each ring.
std::vector<std::size_t> longOnesOf(const Courses& courses, bool converges) {
  const int leastLong = leastLongOf(courses, converges, kLongCourse);
  std::vector<std::size_t> counts(kRings);
  for (std::size_t index = 0; index < courses.size(); ++index)
    counts[index / kSpokes] += courses[index].length(converges) >= leastLong ? 1U : 0U;
  return counts;
}

// The first ring at which long orbits have given way to short ones, as far as they ever do. A set may also
// lie outside its edge.
std::optional<std::size_t> edgeOf(std::span<const std::size_t> longOnes, std::size_t fewest) {
  const auto first = std::ranges::find_if(longOnes, [](std::size_t count) { return count > 0; });
  for (std::size_t most = fewest; most < kSpokes; most += kSpokes / 4) {
    const auto from = std::find_if(first, longOnes.end(), [&](std::size_t count) { return count > most; });
    const auto edge = std::find_if(from == longOnes.end() ? first : from, longOnes.end(),
                                   [&](std::size_t count) { return count <= most; });
    if (edge != longOnes.end()) return edge - longOnes.begin();
  }
  const auto whole = std::ranges::find(longOnes, kSpokes);
  return whole == longOnes.begin() || whole == longOnes.end()
             ? std::nullopt
             : std::optional<std::size_t>(whole - longOnes.begin() - 1);
}

class Surveyor {
 public:
  Surveyor(const Scene& still, unsigned threads)
      : orbit_(still), step_(bindOrbit(still.orbit, leadingCoefficients(still)).step), threads_(threads) {}

  std::optional<Outline> run() {
    std::vector<Complex> anchors = restingPlaces(orbit_);
    std::erase(anchors, Complex());
    anchors.resize(std::min<std::size_t>(anchors.size(), 2));
    nearestRest_ = anchors.empty() ? 0 : std::abs(anchors.front());
    anchors.insert(anchors.begin(), 0);
    std::optional<Sighting> best;
    for (const Complex anchor : anchors) {
      const std::optional<Sighting> sighting = lookAround(anchor);
      if (sighting && (!best || sighting->longest > best->longest)) best = sighting;
      if (best && best->longest == Course::kLongest) break;
    }
    return best ? refine(*best) : std::nullopt;
  }

 private:
  struct Sighting {
    Bounds box;
    int longest;
    bool converges;
    bool isUnbounded;
  };

  Courses trace(std::size_t count, double radius, const std::function<Complex(std::size_t)>& pointOf) const {
    Courses courses(count);
    parallelFor(threads_, count, [&](std::size_t index, unsigned /*thread*/) {
      courses[index] = Course(orbit_, pointOf(index), radius);
    });
    return courses;
  }

  [[nodiscard]] Courses gridOver(const Bounds& box, double radius) const {
    return trace(kOutlineSide * kOutlineSide, radius, [&](std::size_t index) {
      const auto share = [](std::size_t step) { return static_cast<double>(step) / (kOutlineSide - 1); };
      return box.at(share(index % kOutlineSide), share(index / kOutlineSide));
    });
  }

  [[nodiscard]] Courses ringsAbout(Complex anchor, double escapeRadius) const {
    return trace(kRings * kSpokes, escapeRadius, [&](std::size_t index) {
      // A smaller one would round to the anchor itself.
      const double radius = std::max(ringRadius(index / kSpokes), 1e-11 * std::abs(anchor));
      return anchor + radius * turnBy(360.0 * static_cast<double>(index % kSpokes) / kSpokes);
    });
  }

  [[nodiscard]] std::optional<Sighting> lookAround(Complex anchor) const {
    const Courses courses = ringsAbout(anchor, Course::kFarOut);
    // Far out, even Newton's method overflows at once if it has a sine.
    const auto flees = [](const Course& course) {
      return course.end == Course::End::kEscapes && course.steps > 1;
    };
    if (!contains(step_, Op::kC) && 20 * std::ranges::count_if(courses, flees) < std::ssize(courses)) {
      if (const std::optional<Bounds> roots = boxOfRoots(courses))
        return Sighting{*roots, Course::kLongest, true, true};
    }
    const bool converges = shareThat(std::span(courses).last(2 * kSpokes), Course::End::kEscapes) < 0.25 &&
                           shareThat(courses, Course::End::kEscapes) < 0.25 &&
                           shareThat(courses, Course::End::kSettles) > 0.15;
    const int longest = longestOf(courses, converges);
    std::vector<std::size_t> longOnes = longOnesOf(courses, converges);
    constexpr int kLeastWorthDrawing = 4;
    const std::optional<std::size_t> edge =
        longest < kLeastWorthDrawing ? std::nullopt : edgeOf(longOnes, kSpokes / 4);
    if (!edge) return std::nullopt;
    std::size_t last = kRings - 1;
    while (longOnes[last] == 0) --last;
    if (last <= *edge + 12)
      return Sighting{Bounds::around(anchor, 2.5 * ringRadius(last)), longest, converges, false};
    // Orbits of exp and its kin return from very far out. The set's middle shows better without them.
    if (!converges && !hasDegree(step_))
      longOnes = longOnesOf(
          ringsAbout(anchor, 50 * std::max({1.0, nearestRest_, std::abs(orbit_.startAt(anchor))})), false);
    const std::size_t middle = std::min(*edge, edgeOf(longOnes, 3 * kSpokes / 4).value_or(*edge) + 1);
    return Sighting{Bounds::around(anchor, std::max(2.5 * ringRadius(middle), 3 * nearestRest_)), longest,
                    converges, true};
  }

  static Outline outlineIn(const Courses& grid, const Bounds& box, const Sighting& sighting,
                           int usualLength) {
    const int leastLong = leastLongOf(grid, sighting.converges, usualLength);
    Outline outline{{}, box.longerSide() / (kOutlineSide - 1)};
    outline.converges = sighting.converges;
    outline.isUnbounded = sighting.isUnbounded;
    for (const Course& course : grid) {
      if (course.length(sighting.converges) < leastLong) continue;
      outline.points.push_back(course.c);
      outline.reaches.push_back(course.reach > 0 ? course.reach : std::abs(course.c));
      outline.solidShare +=
          course.length(sighting.converges) == Course::kLongest ? 1.0 / static_cast<double>(grid.size()) : 0;
    }
    std::ranges::sort(outline.reaches);
    return outline;
  }

  [[nodiscard]] std::optional<Outline> refine(const Sighting& sighting) const {
    Bounds box = sighting.box;
    Outline outline = outlineIn(gridOver(box, Course::kFarOut), box, sighting, kLongCourse);
    if (sighting.isUnbounded) {
      outline.points = {box.at(0, 0), box.at(1, 0), box.at(0, 1), box.at(1, 1)};
      return outline;
    }
    for (int turn = 0; turn < 3; ++turn) {
      const Bounds found = Bounds::of(outline.points);
      box = Bounds::around(found.center(), 0.65 * found.longerSide() + 2 * outline.gridStep);
      outline = sighting.converges
                    ? outlineIn(gridOver(box, Course::kFarOut), box, sighting, kLongCourse)
                    : outlineIn(gridOver(box, 3 * outline.reachOfShare(0.95)), box, sighting, kLongEscape);
    }
    return outline;
  }

  SingleOrbit orbit_;
  Node step_;
  unsigned threads_;
  // From 0.
  double nearestRest_ = 0;
};

}  // namespace

std::optional<Outline> outlineOf(const Scene& still, unsigned threads) {
  return Surveyor(still, threads).run();
}

}  // namespace gb
