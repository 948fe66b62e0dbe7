#include "sampling/heavy_islands.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

namespace gb {
namespace {

struct Member {
  // Its class and its half.
  std::size_t group;
  Walker* walker;

  // Those of one island come together.
  [[nodiscard]] auto order() const { return std::tuple(group, walker->firstHit, walker->state.c.re); }
};

// How the plotted point moves with the two parts of c. One that is too steep to use is at least that steep.
std::array<Complex, 2> plottedSlopeOf(const TracePlan& plan, const Box<double>& view, const Walker& walker) {
  const auto& [ofReal, ofImaginary] = walker.slope;
  const std::array<Complex, 4>& axes = plan.view.tilt();
  const std::array slope{axes[0] * ofReal.re + axes[1] * ofReal.im + axes[2],
                         axes[0] * ofImaginary.re + axes[1] * ofImaginary.im + axes[3]};
  if (std::norm(slope[0]) + std::norm(slope[1]) < view.steepestSlope * view.steepestSlope) return slope;
  return {view.steepestSlope / 4, Complex(0, view.steepestSlope / 4)};
}

struct Island {
  std::span<const Member> members;
  double light = 0;
  bool standsForOthers = false;
};

// The one that the first member is on.
Island firstIslandOf(const TracePlan& plan, const Box<double>& view, std::span<const Member> members) {
  // Both leave room for an island that is bent.
  constexpr double kWidestInViews = 16;
  constexpr double kMostOfItsOwnArea = 100;
  const Walker& first = *members.front().walker;
  double light = 0;
  double weight = 0;
  double leastDeterminant = INFINITY;
  std::size_t count = 0;
  for (; count < members.size() && members[count].group == members.front().group; ++count) {
    const Walker& walker = *members[count].walker;
    const auto [ofReal, ofImaginary] = plottedSlopeOf(plan, view, walker);
    const Complex apart = ofReal * (walker.state.c.re - first.state.c.re) +
                          ofImaginary * (walker.state.c.im - first.state.c.im);
    if (walker.firstHit != first.firstHit ||
        std::norm(apart) > kWidestInViews * kWidestInViews * view.reachSquared)
      break;
    light += walker.weight * walker.fate.hits;
    weight += walker.weight;
    leastDeterminant = std::min(leastDeterminant, std::abs((std::conj(ofReal) * ofImaginary).imag()));
  }
  return {members.first(count), light, weight * leastDeterminant > kMostOfItsOwnArea};
}

double lightOf(std::span<const Island> islands) {
  return std::accumulate(islands.begin(), islands.end(), 0.0,
                         [](double sum, const Island& island) { return sum + island.light; });
}

// Returns what is owed afterwards.
double spreadWithin(std::vector<Island> islands, double owed) {
  constexpr double kMostShare = 0.05;
  std::erase_if(islands, [](const Island& island) { return !island.standsForOthers; });
  if (islands.size() < 3) return owed;
  std::ranges::stable_sort(islands, std::greater{}, &Island::light);
  const double due = lightOf(islands) + owed;
  // Twice what they would have if the two heaviest were like the third.
  const double paid = std::min(due, 2 * (2 * islands[2].light + lightOf(std::span(islands).subspan(2))));
  const double most = paid * std::max(kMostShare, 2 / static_cast<double>(islands.size()));
  // What the heaviest give up raises the rest, which may take the next one over the limit too.
  std::size_t heavy = 0;
  double factor = paid / lightOf(islands);
  while (islands[heavy].light * factor > most && heavy + 1 < islands.size()) {
    ++heavy;
    factor = (paid - static_cast<double>(heavy) * most) / lightOf(std::span(islands).subspan(heavy));
  }
  for (std::size_t index = 0; index < islands.size(); ++index) {
    for (const Member& member : islands[index].members)
      member.walker->weight *= index < heavy ? most / islands[index].light : factor;
  }
  return due - paid;
}

}  // namespace

void spreadHeavyIslands(const TracePlan& plan, const Box<double>& view, WalkResult& population,
                        double samples, OwedLight& owed) {
  // A sliver's slope does not tell its area.
  if (hasSlivers(plan.view.tilt())) return;
  std::vector<Member> members;
  for (Walkers* list : {&population.walkers, &population.children}) {
    for (std::size_t place = 0; place < list->size(); ++place) {
      if (Walker& walker = (*list)[place]; HostMaths::isLit(walker))
        members.push_back({2 * classOf(plan.counting, walker) + 2 * place / list->size(), &walker});
    }
  }
  std::ranges::stable_sort(members, {}, &Member::order);
  for (std::span<const Member> left = members; !left.empty();) {
    const std::size_t group = left.front().group;
    std::vector<Island> islands;
    while (!left.empty() && left.front().group == group)
      left = left.subspan(islands.emplace_back(firstIslandOf(plan, view, left)).members.size());
    owed.at(group) = samples * spreadWithin(std::move(islands), owed.at(group) / samples);
  }
}

}  // namespace gb
