#include "sampling/population.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/error.h"

namespace gb {
namespace {

struct Candidate {
  const Walker* walker;
  // Of being picked, up to a factor.
  double chance;
  std::uint16_t ownClass;
  std::uint16_t place;
};
using Candidates = std::vector<Candidate>;

void forEachLit(auto& population, const auto& use) {
  for (auto* list : {&population.walkers, &population.children}) {
    for (auto& walker : *list) {
      if (HostMaths::isLit(walker)) use(walker);
    }
  }
}

// By plane, and then by first hit: exactly for early ones, and by octaves for late ones. Walkers that move z
// alone skip to their first hit, and go last.
constexpr std::size_t kExactSteps = 128;
constexpr std::size_t kPlacesOfAPlane = kExactSteps + 32;
std::uint16_t placeInOrder(const Walker& walker, std::size_t ownClass) {
  const auto step = static_cast<std::size_t>(walker.firstHit);
  std::size_t place =
      step < kExactSteps ? step : kExactSteps + static_cast<uint>(std::bit_width(step / kExactSteps));
  if (!std::isfinite(walker.slope.re.re)) place = kPlacesOfAPlane - 1;
  return static_cast<std::uint16_t>(std::min<std::size_t>(ownClass, kMaxPlanes) * kPlacesOfAPlane + place);
}

// A stable counting sort, which keeps the walkers of one island together.
Candidates inOrder(const Candidates& candidates) {
  std::vector<std::size_t> starts((kMaxPlanes + 1) * kPlacesOfAPlane + 1);
  for (const Candidate& candidate : candidates) ++starts[candidate.place + 1U];
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  Candidates sorted(candidates.size());
  for (const Candidate& candidate : candidates) sorted[starts[candidate.place]++] = candidate;
  return sorted;
}

// The denoiser would blur whatever one half of a preview's few walkers has missed, so there both draw on all.
bool isPooled(const TracePlan& plan) { return plan.sampler.previewSamples > 0; }

// Each one's chance is its weight times its worth.
Candidates candidatesFor(uint half, const TracePlan& plan, const WalkStage<double>& stage,
                         const WalkResult& population) {
  Candidates candidates;
  candidates.reserve(population.walkers.size());
  for (const std::span<const Walker> all : {std::span(population.children), std::span(population.walkers)}) {
    for (const Walker& walker : isPooled(plan) ? all : all.subspan(half * all.size() / 2, all.size() / 2)) {
      const double chance = HostMaths::isLit(walker)
                                ? walker.weight * HostMaths::worthOf(plan.counting, stage, walker.fate)
                                : 0;
      if (chance == 0) continue;
      const std::size_t ownClass = classOf(plan.counting, walker);
      candidates.push_back(
          {&walker, chance, static_cast<std::uint16_t>(ownClass), placeInOrder(walker, ownClass)});
    }
  }
  return inOrder(candidates);
}

// A plane is due as many walkers as its greatest share of any channel's light.
std::array<double, kWalkerClasses> sharesOfPlanes(const SamplerSetup& setup,
                                                  const std::array<double, kMaxPlanes>& planeLight) {
  // A plane that is faint here may be bright further down.
  constexpr double kLeastShare = 0.2;
  std::array<double, kWalkerClasses> shares{};
  for (const std::uint32_t planes : setup.channelPlanes) {
    double light = 0;
    for (std::size_t plane = 0; plane < kMaxPlanes; ++plane)
      light += (planes >> plane & 1U) * planeLight.at(plane);
    for (std::size_t plane = 0; plane < kMaxPlanes && light > 0; ++plane)
      shares.at(plane) =
          std::max({shares.at(plane), kLeastShare, (planes >> plane & 1U) * planeLight.at(plane) / light});
  }
  return shares;
}

// A walker that has just come from a common class to a rare one is far heavier than those there, and will
// mostly soon be lost. With flattened chances, it takes some of their places and not nearly all.
void shareOutByClass(const SamplerSetup& setup, Candidates& candidates) {
  std::array<double, kMaxPlanes> planeLight{};
  std::array<double, kWalkerClasses> worths{};
  std::array<double, kWalkerClasses> chances{};
  for (Candidate& candidate : candidates) {
    if (candidate.ownClass < kMaxPlanes)
      planeLight.at(candidate.ownClass) += candidate.walker->weight * candidate.walker->fate.hits;
    worths.at(candidate.ownClass) += candidate.chance;
    candidate.chance = flattened(candidate.chance);
    chances.at(candidate.ownClass) += candidate.chance;
  }
  // The scouts together are due as many as one channel.
  std::array<double, kWalkerClasses> shares = sharesOfPlanes(setup, planeLight);
  const double roots = std::accumulate(worths.begin() + kMaxPlanes, worths.end(), 0.0,
                                       [](double sum, double own) { return sum + std::sqrt(own); });
  for (std::size_t own = kMaxPlanes; own < kWalkerClasses && roots > 0; ++own)
    shares.at(own) = std::sqrt(worths.at(own)) / roots;
  for (Candidate& candidate : candidates)
    candidate.chance *= shares.at(candidate.ownClass) / chances.at(candidate.ownClass);
}

void favourSources(const SourceSums& painters, Candidates& candidates) {
  if (painters.total() == 0) return;
  SourceSums chances;
  for (const Candidate& candidate : candidates) chances.add(*candidate.walker, candidate.chance);
  const Favours favours(painters, chances);
  for (Candidate& candidate : candidates) candidate.chance *= favours.of(*candidate.walker);
}

Walkers resampled(const TracePlan& plan, const WalkStage<double>& stage, const WalkResult& population,
                  const auto& adjustChances) {
  Walkers picked;
  picked.reserve(2 * std::size_t{stage.halfCount});
  for (uint half = 0; half < 2; ++half) {
    Candidates candidates = candidatesFor(half, plan, stage, population);
    adjustChances(candidates);
    const double spacing =
        std::accumulate(candidates.begin(), candidates.end(), 0.0,
                        [](double sum, const Candidate& own) { return sum + own.chance; }) /
        stage.halfCount;
    check(std::isfinite(spacing), "the walkers' weights are finite");
    const std::size_t end = (half + 1) * std::size_t{stage.halfCount};
    double left = spacing * HostMaths::shareOfWord(HostMaths::mixBits(~stage.seed + half));
    for (const Candidate& candidate : candidates) {
      left -= candidate.chance;
      while (left < 0 && picked.size() < end) {
        picked.emplace_back(*candidate.walker).weight *=
            spacing / candidate.chance / (isPooled(plan) ? 2 : 1);
        left += spacing;
      }
    }
    picked.resize(end);
  }
  for (std::size_t number = 0; number < picked.size(); ++number)
    picked[number].number = static_cast<double>(number);
  return picked;
}

}  // namespace

std::size_t classOf(const Counting& counting, const Walker& walker) {
  const auto escapeTime = static_cast<int>(walker.fate.escapeTime);
  const bool stays = escapeTime > counting.limit;
  const int plane = stays != (counting.anti != 0) || walker.fate.lastHit <= counting.skip
                        ? -1
                        : planeOf(counting, std::min(escapeTime, counting.limit));
  return plane >= 0 ? static_cast<std::size_t>(plane)
                    : kMaxPlanes + static_cast<uint>(std::bit_width(static_cast<uint>(escapeTime)));
}

std::array<double, kMaxPlanes> planeLightOf(const Counting& counting, const WalkResult& population) {
  std::array<double, kMaxPlanes> light{};
  forEachLit(population, [&](const Walker& walker) {
    if (const std::size_t own = classOf(counting, walker); own < kMaxPlanes)
      light.at(own) += walker.weight * walker.fate.hits;
  });
  return light;
}

double totalWorthOf(const Counting& counting, const WalkStage<double>& stage, const WalkResult& population) {
  double total = 0;
  forEachLit(population, [&](const Walker& walker) {
    total += walker.weight * HostMaths::worthOf(counting, stage, walker.fate);
  });
  return total;
}

bool hasScouts(const Counting& counting, const WalkResult& population) {
  bool has = false;
  forEachLit(population, [&](const Walker& walker) { has = has || classOf(counting, walker) >= kMaxPlanes; });
  return has;
}

void trimLuckyWalkers(const Counting& counting, WalkResult& population) {
  // A small Buddha is first found by orbits with fewer hits, which must keep their weight.
  constexpr double kManyHits = 32;
  const std::array<double, kMaxPlanes> light = planeLightOf(counting, population);
  forEachLit(population, [&](Walker& walker) {
    if (const std::size_t own = classOf(counting, walker); own < kMaxPlanes && walker.fate.hits > kManyHits)
      walker.weight = std::min(walker.weight, light.at(own) / (30 * walker.fate.hits));
  });
}

Walkers resampledForDescent(const TracePlan& plan, const WalkStage<double>& stage,
                            const WalkResult& population, const SourceSums& painters) {
  return resampled(plan, stage, population, [&](Candidates& candidates) {
    shareOutByClass(plan.sampler, candidates);
    favourSources(painters, candidates);
  });
}

Walkers resampledForPainting(const TracePlan& plan, const WalkStage<double>& stage,
                             const WalkResult& population) {
  return resampled(plan, stage, population, [](const Candidates& /*candidates*/) {});
}

}  // namespace gb
