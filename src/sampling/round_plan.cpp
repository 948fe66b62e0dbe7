#include "sampling/round_plan.h"

#include <cmath>

#include "kernels/orbit/scalar_maths.h"

namespace gb {
namespace {

// Cells a few pixels wide are too small for their points' pattern to show.
constexpr int kUniformDepth = 16;
constexpr int kFirstDepth = 10;
constexpr int kFirstDepthOfLargeRounds = 12;
constexpr int kFirstDepthOfLongOrbits = 9;
constexpr std::uint32_t kFirstPasses = 32;
constexpr std::uint32_t kMostPasses = 1U << 30U;
constexpr double kLeastPlaneWorth = 1e-3;
// What counting a point costs, in steps of an orbit. On a GPU the atomic adds are the narrowest place.
constexpr float kStepsPerHit = 20;
constexpr float kStepsPerAtomicHit = 100;
constexpr int kLeastHeavyLimit = 4000;
constexpr float kTypicalLongOrbit = 100;
constexpr float kGreatestTail = 3000;
constexpr std::uint64_t kMostStepsThatCount = 1000;

// Keeping tallies costs a fifth more, so long rounds do it for a smaller share.
std::uint32_t learningPassesOf(std::uint32_t passes) {
  return std::min(passes / 8 * 6, std::clamp(passes / 8 * 2, 64U, 65536U));
}

// Moments take turns of whole passes, and need many turns.
bool hasLargeRounds(const SamplerSetup& setup) { return setup.largeRounds && !setup.blurs; }

// Where only very long orbits count, the first rounds see a handful, and would go by their luck. They trace
// the set's edge instead. `samples` are those of a round.
bool scouts(const SamplerSetup& setup, double samples) {
  constexpr int kRareOrbit = 1000;
  constexpr double kLastScoutingRound = 1 << 19;
  return setup.shortestOrbit >= kRareOrbit && !setup.watchesDistance && samples <= kLastScoutingRound;
}

// The noise then comes from a few very long orbits, too rare to learn from: unlucky cells would get heavy
// weights. They start near orbits of a hundred steps, so those are scored instead.
bool hasHeavyTail(const SamplerSetup& setup) {
  return setup.longestOrbit >= kLeastHeavyLimit && !setup.drawsCycles && !setup.watchesDistance;
}

// The longest orbits lie beside those that stay and cost most, so such a cost must not count against a cell.
std::vector<CellTally> steadied(const SamplerSetup& setup, const Tallies& tallies, std::uint32_t passes) {
  std::vector<CellTally> cells = tallies.cells;
  if (!hasHeavyTail(setup)) return cells;
  for (CellTally& cell : cells) cell.steps = std::min(cell.steps, kMostStepsThatCount * passes);
  return cells;
}

int firstDepthOf(const SamplerSetup& setup) {
  constexpr int kLongOrbit = 2000;
  if (!hasLargeRounds(setup) || setup.watchesDistance || scouts(setup, 0)) return kFirstDepth;
  // Long orbits gain so much from learning that it is worth one more wait.
  return setup.longestOrbit > kLongOrbit && setup.policy != Policy::kCellPreview ? kFirstDepthOfLongOrbits
                                                                                 : kFirstDepthOfLargeRounds;
}

// How many times more samples the next round has. A close view's light comes from countless specks, which
// take many small rounds to find. A wide view gains more from stratification, which restarts with each round.
double growthAfter(const SamplerSetup& setup, double samples) {
  constexpr double kSamplesThatFillAGpu = 1 << 20;
  if (scouts(setup, 2 * samples)) return 2;
  const double growth = setup.watchesDistance ? 2 : 4;
  return hasLargeRounds(setup) && (!setup.watchesDistance || samples >= kSamplesThatFillAGpu) ? 2 * growth
                                                                                              : growth;
}

std::uint32_t passesFor(double samples, const CellTable& table) {
  const double passes = samples / static_cast<double>(table.cells.size());
  return static_cast<std::uint32_t>(std::clamp<double>(passes, kFirstPasses, kMostPasses)) / 8 * 8;
}

// A preview's table is as fine as its samples can fill, and as the host can plan between two frames.
std::size_t priorCellsOf(const SamplerSetup& setup, std::uint64_t samples) {
  const std::uint64_t passes = setup.watchesDistance || setup.largeRounds ? 64 : 1024;
  return static_cast<std::size_t>(std::clamp<std::uint64_t>(samples / passes, 1024, 8192));
}

// Whether the noise came from hundreds of cells, and not from a few whose luck would mislead the next table.
bool isSettled(const CellTable& table, const Tallies& tallies) {
  constexpr double kEnoughCells = 300;
  double sum = 0;
  double squares = 0;
  for (std::size_t index = 0; index < table.cells.size(); ++index) {
    const double variance = std::ldexp(static_cast<double>(tallies.cells[index].score),
                                       2 * static_cast<int>(table.cells[index].weightShift));
    sum += variance;
    squares += variance * variance;
  }
  return sum * sum > kEnoughCells * squares;
}

Scoring scoringFor(const SamplerSetup& setup, const std::array<double, kMaxPlanes>& planeLight) {
  const std::array<double, kMaxPlanes> worth = noisePerHit(setup, planeLight);
  const double greatest = std::ranges::max(worth);
  Scoring scoring{.planeWorth = {},
                  .distinctHits = setup.distinctHits,
                  .mostHits = 1e6F,
                  .stepsPerHit = setup.largeRounds ? kStepsPerAtomicHit : kStepsPerHit,
                  .missWorth = 0};
  // A cycle is drawn once for all its laps, so there the hits say nothing of the work.
  if (setup.drawsCycles) scoring.stepsPerHit = 0;
  if (hasHeavyTail(setup)) {
    // About 1/n of orbits last n to 2n steps, so one with `mostHits` stands for this much of longer ones.
    scoring.mostHits = std::max(kTypicalLongOrbit, static_cast<float>(setup.firstStepAfterGap));
    scoring.distinctHits /=
        std::clamp(static_cast<float>(setup.longestOrbit) / scoring.mostHits, 1.0F, kGreatestTail);
  }
  if (const int steps = setup.firstStepAfterGap; steps > 0) {
    using One = ScalarMaths<float>;
    // In a close view it weighs a near miss, which stands for one hit at most.
    const float ofHit = One::hitWorth(1, steps);
    scoring.missWorth = (setup.watchesDistance ? ofHit
                                               : One::orbitScore(ofHit, static_cast<float>(steps),
                                                                 scoring.distinctHits, scoring.mostHits)) /
                        One::missScore(1, steps);
  }
  std::ranges::transform(worth, std::begin(scoring.planeWorth), [&](double own) {
    return own > 0 ? static_cast<float>(std::max(own / greatest, kLeastPlaneWorth)) : 1.0F;
  });
  return scoring;
}

void useTree(const SamplerSetup& setup, Round& round, std::shared_ptr<const CellTree> tree) {
  round.table = tree->table();
  round.tree = std::move(tree);
  round.scoring = scoringFor(setup, round.planeLight);
}

// One endless round.
Round gridRound(const SamplerSetup& setup, int depth) {
  Round round{.passes = kMostPasses};
  useTree(
      setup, round,
      std::make_shared<const CellTree>(setup.regionAspect, setup.mostHalvings, depth, setup.watchesDistance));
  return round;
}

// Every cell is the whole region. There are many only so that the work divides as usual.
Round randomRound(const SamplerSetup& setup) {
  Round round = gridRound(setup, kFirstDepth);
  std::ranges::fill(round.table.cells, CellTree(1, 1, 0, false).table().cells.front());
  return round;
}

// With the prior's cells, if they suit the region.
Round roundFromPrior(const SamplerSetup& setup) {
  Round round = gridRound(setup, firstDepthOf(setup));
  if (!setup.prior || !setup.prior->tree->isLike(*round.tree)) return round;
  round.prior = setup.prior;
  round.planeLight = setup.prior->planeLight;
  useTree(setup, round,
          std::make_shared<const CellTree>(setup.prior->tree->knowingNearMisses(setup.watchesDistance)));
  return round;
}

Round previewRound(const SamplerSetup& setup) {
  Round round = roundFromPrior(setup);
  round.learningPasses = learningPassesOf(passesFor(static_cast<double>(setup.previewSamples), round.table));
  return round;
}

Round firstAdaptiveRound(const SamplerSetup& setup) {
  Round round = roundFromPrior(setup);
  round.passes = kFirstPasses;
  round.learningPasses = scouts(setup, 0) ? kFirstPasses : learningPassesOf(kFirstPasses);
  return round;
}

}  // namespace

// A channel's noise is relative to its light, so a hit counts 1 / light^2 for each channel of its plane.
std::array<double, kMaxPlanes> noisePerHit(const SamplerSetup& setup,
                                           const std::array<double, kMaxPlanes>& planeLight) {
  std::array<double, kMaxPlanes> worth{};
  for (const std::uint32_t planes : setup.channelPlanes) {
    const auto sums = [&](std::size_t plane) { return (planes >> plane & 1U) != 0; };
    double light = 0;
    for (std::size_t plane = 0; plane < kMaxPlanes; ++plane) light += sums(plane) ? planeLight.at(plane) : 0;
    for (std::size_t plane = 0; plane < kMaxPlanes; ++plane)
      worth.at(plane) += sums(plane) && light > 0 ? 1 / (light * light) : 0;
  }
  return worth;
}

Round firstRound(const SamplerSetup& setup) {
  switch (setup.policy) {
    case Policy::kRandom: return randomRound(setup);
    case Policy::kUniform: return gridRound(setup, kUniformDepth);
    case Policy::kCellPreview: return previewRound(setup);
    default: return firstAdaptiveRound(setup);
  }
}

Round roundAfter(const SamplerSetup& setup, const Round& last, const Tallies& tallies) {
  // A zoom wants many cells and never stops learning. Even spreading in a wide view needs few.
  constexpr double kPassesBeforeMoreCells = 1024;
  constexpr double kFewestZoomCells = 4096;
  constexpr double kMostZoomCells = 131072;
  const auto lastSamples = static_cast<double>(last.samples());
  const double samples = growthAfter(setup, lastSamples) * lastSamples;
  // A moment's turn runs faster with several samples from each cell, since those behave alike.
  const double usefulCells =
      setup.watchesDistance
          ? std::clamp(static_cast<double>(setup.pixels) / 4, kFewestZoomCells, kMostZoomCells)
          : std::max(8192.0, samples / kPassesBeforeMoreCells) / (setup.blurs ? 4 : 1);
  const double cellCount =
      std::min({samples / kFirstPasses, usefulCells, static_cast<double>(setup.mostCells)});
  const auto tree = std::make_shared<CellTree>(*last.tree);
  // An orbit of so many steps starts near the edge.
  constexpr int kStepsNearTheEdge = 95;
  const bool isScouting = scouts(setup, samples);
  tree->learn(
      steadied(setup, tallies, last.learningPasses), last.learningPasses, static_cast<std::size_t>(cellCount),
      isScouting
          ? std::optional<double>(ScalarMaths<float>::missScore(last.scoring.missWorth, kStepsNearTheEdge))
          : std::nullopt);
  Round next{.number = last.number + 1, .passes = kMostPasses, .planeLight = last.planeLight};
  for (std::size_t plane = 0; plane < kMaxPlanes; ++plane)
    next.planeLight.at(plane) += static_cast<double>(tallies.light.at(plane));
  useTree(setup, next, tree);
  next.prior = std::make_shared<const Prior>(Prior{std::make_shared<const CellTree>(
      tree->summary(priorCellsOf(setup, setup.watchesDistance ? 1U << 17U : 0)))});
  if (setup.watchesDistance || last.number == 0 || scouts(setup, lastSamples) ||
      !isSettled(last.table, tallies)) {
    next.passes = passesFor(samples, next.table);
    next.learningPasses = isScouting ? next.passes : learningPassesOf(next.passes);
  }
  return next;
}

Prior priorAfterPreview(const SamplerSetup& setup, const Round& round, const Tallies& tallies,
                        std::uint64_t samples) {
  const auto passes = static_cast<std::uint32_t>(
      std::min<std::uint64_t>(samples / round.table.cells.size(), round.learningPasses));
  Prior prior{round.tree};
  std::ranges::transform(tallies.light, prior.planeLight.begin(),
                         [](std::uint64_t light) { return static_cast<double>(light); });
  if (passes == 0) return prior;
  const std::size_t cells = priorCellsOf(setup, samples);
  CellTree tree = *round.tree;
  tree.learn(steadied(setup, tallies, passes), passes, cells);
  prior.tree = std::make_shared<const CellTree>(tree.summary(cells));
  return prior;
}

void saveRound(const Round& round, ByteWriter& writer) {
  round.tree->save(writer.put(round.passes, round.learningPasses, round.planeLight));
}

void restoreRound(const SamplerSetup& setup, Round& round, ByteReader& reader) {
  reader.read(round.passes, round.learningPasses, round.planeLight);
  requireSound(round.passes >= kFirstPasses && round.passes <= kMostPasses &&
               (round.learningPasses == 0 || round.learningPasses == round.passes ||
                round.learningPasses == learningPassesOf(round.passes)) &&
               std::ranges::all_of(round.planeLight, [](double light) {
                 return isAmount(light) && light == std::floor(light);
               }));
  CellTree tree = *round.tree;
  tree.restore(reader);
  useTree(setup, round, std::make_shared<const CellTree>(std::move(tree)));
}

}  // namespace gb
