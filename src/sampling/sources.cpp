#include "sampling/sources.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace gb {
namespace {

std::array<std::size_t, 2> sourcesOf(const Walker& walker) {
  constexpr double kPlacesInAUnit = 32;
  const auto bitsOf = [](double part) { return HostMaths::foldedBits(std::floor(part * kPlacesInAUnit)); };
  const uint place =
      HostMaths::mixBits(HostMaths::mixBits(bitsOf(walker.state.c.re)) + bitsOf(walker.state.c.im));
  return {std::min(static_cast<std::size_t>(walker.firstHit), SourceSums::kSteps - 1),
          SourceSums::kSteps + place % SourceSums::kPlaces};
}

}  // namespace

void SourceSums::add(const Walker& walker, double amount) {
  for (const std::size_t source : sourcesOf(walker)) sums.at(source) += amount;
}

double SourceSums::total() const { return std::accumulate(sums.begin(), sums.begin() + kSteps, 0.0); }

Favours::Favours(const SourceSums& painters, const SourceSums& chances) {
  const double perPainter = chances.total() / std::max(1.0, painters.total());
  std::ranges::transform(
      painters.sums, chances.sums, factors_.sums.begin(),
      [&](double count, double chance) { return chance > 0 ? count * perPainter / chance : 0; });
}

double Favours::of(const Walker& walker) const {
  const auto [step, place] = sourcesOf(walker);
  return std::max({1.0, factors_.sums.at(step), factors_.sums.at(place)});
}

}  // namespace gb
