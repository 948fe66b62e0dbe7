#include "sampling/sampler.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>
#include <random>
#include <utility>

#include "kernels/scalar_maths.h"
#include "sampling/holding.h"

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

int firstDepthOf(const SamplerSetup& setup) {
  constexpr int kLongOrbit = 2000;
  if (setup.method == Method::kUniform) return kUniformDepth;
  if (!hasLargeRounds(setup) || setup.method != Method::kAdaptive || setup.watchesDistance ||
      scouts(setup, 0))
    return kFirstDepth;
  // Long orbits gain so much from learning that it is worth one more wait.
  return setup.longestOrbit > kLongOrbit && setup.previewSamples == 0 ? kFirstDepthOfLongOrbits
                                                                      : kFirstDepthOfLargeRounds;
}

// How many times more samples the next round has. A close view's light comes from countless specks, which
// only many small rounds find. A wide view gains more from even spreading, which starts afresh with each
// round.
double growthAfter(const SamplerSetup& setup, double samples) {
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
                                       2 * static_cast<int>(weightShiftOf(table.cells[index])));
    sum += variance;
    squares += variance * variance;
  }
  return sum * sum > kEnoughCells * squares;
}

// A stride near the golden section, so that any run of a pass's samples is spread over the whole table.
std::uint32_t scatteringStride(std::uint32_t cells) {
  auto stride = static_cast<std::uint32_t>(cells / std::numbers::phi);
  while (std::gcd(stride, cells) != 1) ++stride;
  return stride;
}

// A channel's noise is relative to its own light, so a plane's hits matter as 1 / light^2 of each that sums
// it.
Scoring scoringFor(const SamplerSetup& setup, const std::array<double, kMaxBands>& planeLight) {
  std::array<double, kMaxBands> worth{};
  for (const std::uint32_t planes : setup.channelPlanes) {
    const auto sums = [&](std::size_t plane) { return (planes >> plane & 1U) != 0; };
    double light = 0;
    for (std::size_t plane = 0; plane < kMaxBands; ++plane) light += sums(plane) ? planeLight.at(plane) : 0;
    for (std::size_t plane = 0; plane < kMaxBands; ++plane)
      worth.at(plane) += sums(plane) && light > 0 ? 1 / (light * light) : 0;
  }
  const double greatest = std::ranges::max(worth);
  Scoring scoring{.planeWorth = {},
                  .distinctHits = setup.distinctHits,
                  .stepsPerHit = setup.largeRounds ? kStepsPerAtomicHit : kStepsPerHit,
                  .reportingCells = 0,
                  .listsFinds = 1,
                  .forks = 0,
                  .isTrial = 0,
                  .missWorth = 0};
  // A cycle is drawn once for all its laps, so there the hits say nothing of the work.
  if (setup.drawsCycles) scoring.stepsPerHit = 0;
  if (const int steps = setup.firstStepAfterGap; steps > 0) {
    using One = ScalarMaths<float>;
    // In a close view it weighs a near miss, which stands for one hit at most.
    const float ofHit = One::hitWorth(1, steps);
    scoring.missWorth =
        (setup.watchesDistance ? ofHit
                               : One::orbitScore(ofHit, static_cast<float>(steps), setup.distinctHits)) /
        One::missScore(1, steps);
  }
  std::ranges::transform(worth, std::begin(scoring.planeWorth), [&](double own) {
    return own > 0 ? static_cast<float>(std::max(own / greatest, kLeastPlaneWorth)) : 1.0F;
  });
  return scoring;
}

}  // namespace

Batch partOf(Batch batch, uint part, uint parts) {
  batch.firstCell =
      static_cast<uint>((batch.firstCell + std::uint64_t{part} * batch.cellStride) % batch.tableSize);
  batch.cellStride = static_cast<uint>(std::uint64_t{parts} * batch.cellStride % batch.tableSize);
  batch.cellCount = (batch.cellCount + parts - 1 - part) / parts;
  return batch;
}

Sampler::Sampler(SamplerSetup setup, bool inBackground)
    : setup_(std::move(setup)), inBackground_(inBackground) {
  round_.tree = std::make_shared<const CellTree>(setup_.regionAspect, setup_.mostHalvings,
                                                 firstDepthOf(setup_), setup_.watchesDistance);
  const bool learns = setup_.method == Method::kAdaptive;
  if (learns && setup_.prior && setup_.prior->tree->isLike(*round_.tree)) {
    round_.prior = setup_.prior;
    round_.tree =
        std::make_shared<const CellTree>(setup_.prior->tree->knowingNearMisses(setup_.watchesDistance));
    if (setup_.watchesDistance) round_.holding = setup_.prior->holding;
    round_.planeLight = setup_.prior->planeLight;
  }
  useTree(round_, round_.tree);
  round_.passes = learns && setup_.previewSamples == 0 ? kFirstPasses : kMostPasses;
  if (round_.prior && round_.listsFinds())
    round_.chainSamples = static_cast<std::uint64_t>(round_.prior->chainSamplesPerPass * round_.passes);
  round_.learningPasses =
      learns ? learningPassesOf(passesFor(static_cast<double>(setup_.previewSamples), round_.table)) : 0;
  if (learns && setup_.previewSamples == 0 && scouts(setup_, 0)) round_.learningPasses = round_.passes;
  // Every cell is the whole region. There are many only so that the work divides as usual.
  if (setup_.method == Method::kRandom)
    std::ranges::fill(round_.table.cells, CellTree(1, 1, 0, false).table().cells.front());
}

void Sampler::useTree(Round& round, std::shared_ptr<const CellTree> tree) const {
  round.table = tree->table(round.holding);
  round.tree = std::move(tree);
  round.scoring = scoringFor(setup_, round.planeLight);
  round.scoring.reportingCells = round.table.holdingCells;
}

void Sampler::save(ByteWriter& writer) const {
  writer.put(round_.number, counted_, earlierSamples_, earlierWeights_);
  if (setup_.method != Method::kAdaptive) return;
  writer
      .put(round_.passes, round_.learningPasses, round_.planeLight, round_.holding, round_.chainSamples,
           uncounted_)
      .putList(seen_.bytes());
  round_.tree->save(writer);
}

void Sampler::restore(ByteReader& reader) {
  const auto isAmount = [](double value) { return value >= 0 && value < 1e100; };
  reader.read(round_.number, counted_, earlierSamples_, earlierWeights_);
  if (setup_.method == Method::kAdaptive) {
    reader.read(round_.passes, round_.learningPasses, round_.planeLight, round_.holding, round_.chainSamples,
                uncounted_);
    seen_ = Tallies::of(reader.getList<std::string>());
    CellTree tree = *round_.tree;
    tree.restore(reader);
    const Holding& holding = round_.holding;
    requireSound(holding.copyDepth >= 0 && holding.copyDepth < 64 && holding.leastShift < 64 &&
                 holding.mostShift <= Holding::kMostShift && round_.chainSamples <= kMostSamples &&
                 uncounted_ >= -kMostSamples && uncounted_ <= kMostSamples);
    requireSound(std::ranges::all_of(
        round_.planeLight, [&](double light) { return isAmount(light) && light == std::floor(light); }));
    useTree(round_, std::make_shared<const CellTree>(std::move(tree)));
  }
  const std::uint64_t cells = round_.table.cells.size();
  requireSound(round_.passes >= kFirstPasses && round_.passes <= kMostPasses &&
               counted_ <= round_.cellSamples() + round_.chainSamples &&
               (round_.learningPasses == 0 || round_.learningPasses == round_.passes ||
                round_.learningPasses == learningPassesOf(round_.passes)) &&
               seen_.cells.size() <= cells && earlierSamples_ <= kMostSamples &&
               std::ranges::all_of(earlierWeights_, isAmount));
  drawn_ = drawnAt(counted_);
  learn({});
}

Batch Sampler::batchOfPasses(std::uint64_t firstPass, std::uint64_t passCount) const {
  std::array<std::uint32_t, 2> key{};
  std::seed_seq{setup_.seed & 0xffffffffU, setup_.seed >> 32U, setup_.stream, std::uint64_t{round_.number}}
      .generate(key.begin(), key.end());
  const auto cells = static_cast<uint>(round_.table.cells.size());
  return {.seedLow = key[0],
          .seedHigh = key[1],
          .firstPass = static_cast<uint>(firstPass),
          .passCount = static_cast<uint>(passCount),
          .firstCell = 0,
          .cellStride = 1,
          .cellCount = cells,
          .tableSize = cells,
          .random = setup_.method == Method::kRandom ? 1 : 0,
          .learning = firstPass < round_.learningPasses ? 1 : 0,
          .pinned = 0,
          .pinnedShift = 0};
}

std::uint64_t Sampler::enterRound() {
  if (isRoundOver()) beginNextRound();
  return earlierSamples_ + round_.cellSamples() + round_.chainSamples;
}

std::uint64_t Sampler::drawnAt(std::uint64_t counted) const {
  const std::uint64_t all = round_.cellSamples();
  if (round_.chainSamples == 0 || counted == all + round_.chainSamples) return std::min(counted, all);
  const double share = static_cast<double>(all) / static_cast<double>(all + round_.chainSamples);
  return std::min(all - 1, static_cast<std::uint64_t>(static_cast<double>(counted) * share));
}

std::vector<Batch> Sampler::take(std::uint64_t most) {
  const std::uint64_t left = enterRound() - samples();
  const std::uint64_t counted = counted_ + std::min(most, left);
  const std::uint64_t wanted = drawnAt(counted);
  std::vector<Batch> batches = wanted > drawn_ ? draw(wanted - drawn_) : std::vector<Batch>{};
  counted_ = drawn_ >= wanted ? counted : std::max(counted_, drawn_);
  return batches;
}

std::vector<Batch> Sampler::draw(std::uint64_t most) {
  const std::uint64_t cells = round_.table.cells.size();
  const std::uint64_t pass = drawn_ / cells;
  const std::uint64_t rank = drawn_ % cells;

  if (rank != 0 || most < cells) {
    // Part of a pass. Its cells start at a random one, so that stopping here favours none.
    Batch part = batchOfPasses(pass, 1);
    part.cellStride = scatteringStride(part.tableSize);
    const std::uint64_t key = (std::uint64_t{part.seedHigh} << 32U) | part.seedLow;
    part.firstCell = static_cast<uint>((key % cells + rank * part.cellStride) % cells);
    part.cellCount = static_cast<uint>(std::min(most, cells - rank));
    drawn_ += part.cellCount;
    return {part};
  }
  const std::uint64_t end = pass < round_.learningPasses ? round_.learningPasses : round_.passes;
  const std::uint64_t passes = std::min(most / cells, end - pass);
  drawn_ += passes * cells;
  std::vector<Batch> batches{batchOfPasses(pass, (passes + 1) / 2)};
  if (passes > 1) batches.push_back(batchOfPasses(pass + 1, passes / 2));
  return batches;
}

bool Sampler::awaitsTallies() const {
  return keepsTallies() && drawn_ >= round_.learningPasses * round_.table.cells.size();
}

void Sampler::learn(const Tallies& tallies) {
  uncounted_ += static_cast<std::int64_t>(tallies.chainSamples);
  if (!keepsTallies()) return;
  seen_.cells.resize(round_.table.cells.size());
  seen_.add(tallies);
  if (!awaitsTallies()) return;
  next_ = std::async(inBackground_ && setup_.previewSamples == 0 ? std::launch::async : std::launch::deferred,
                     [this] { return planAfter(round_, seen_); });
}

std::shared_ptr<const Prior> Sampler::prior() const {
  const bool hasLearnt = setup_.previewSamples > 0 && !seen_.cells.empty();
  return hasLearnt ? std::make_shared<const Prior>(priorAfterPreview()) : round_.prior;
}

// A preview may end before its pilot does.
Prior Sampler::priorAfterPreview() const {
  constexpr std::uint32_t kLeastPasses = 4;
  Round last = round_;
  last.learningPasses = static_cast<std::uint32_t>(
      std::min<std::uint64_t>(drawn_ / last.table.cells.size(), last.learningPasses));
  const std::size_t cells = priorCellsOf(setup_, drawn_);
  CellTree tree = *last.tree;
  if (last.learningPasses > 0) tree.learn(seen_.cells, last.learningPasses, cells);
  Prior prior{last.learningPasses > 0 ? std::make_shared<const CellTree>(tree.summary(cells)) : last.tree};
  std::ranges::transform(seen_.light, prior.planeLight.begin(),
                         [](std::uint64_t light) { return static_cast<double>(light); });
  // Chains would have a GPU wait many times for one preview.
  if (!setup_.watchesDistance || setup_.largeRounds || last.learningPasses < kLeastPasses) return prior;
  const HoldingPlan held = planHolding(last, seen_, *prior.tree, static_cast<double>(drawn_), setup_);
  prior.holding = held.holding;
  prior.chainSamplesPerPass = held.chainSamplesPerPass;
  return prior;
}

Round Sampler::planAfter(const Round& last, const Tallies& tallies) const {
  // A close view wants many cells and never stops learning. Even spreading in a wide one needs few.
  constexpr double kPassesBeforeMoreCells = 1024;
  constexpr double kFewestCloseCells = 4096;
  constexpr double kMostCloseCells = 131072;
  const bool isClose = setup_.watchesDistance;
  const auto lastSamples = static_cast<double>(last.cellSamples());
  const double samples = growthAfter(setup_, lastSamples) * lastSamples;
  // A small picture needs few, and so do chains, which find their own way.
  const double chainShare = static_cast<double>(last.chainSamples) / lastSamples;
  const double closeCells = std::max(kFewestCloseCells, std::min(kMostCloseCells / (1 + chainShare),
                                                                 static_cast<double>(setup_.pixels) / 4));
  // A moment's turn runs faster with several samples from each cell, since those behave alike.
  const double usefulCells =
      isClose ? closeCells : std::max(8192.0, samples / kPassesBeforeMoreCells) / (setup_.blurs ? 4 : 1);
  const double cellCount =
      std::min({samples / kFirstPasses, usefulCells, static_cast<double>(setup_.mostCells)});
  const auto tree = std::make_shared<CellTree>(*last.tree);
  // An orbit of so many steps starts near the edge.
  constexpr int kStepsNearTheEdge = 95;
  const bool isScouting = scouts(setup_, samples);
  tree->learn(tallies.cells, last.learningPasses, static_cast<std::size_t>(cellCount),
              isScouting ? std::optional<double>(
                               ScalarMaths<float>::missScore(last.scoring.missWorth, kStepsNearTheEdge))
                         : std::nullopt);
  Round next{.number = last.number + 1, .table = {}, .planeLight = last.planeLight};
  for (std::size_t plane = 0; plane < kMaxBands; ++plane)
    next.planeLight.at(plane) += static_cast<double>(tallies.light.at(plane));
  const HoldingPlan held = isClose ? planHolding(last, tallies, *tree, samples, setup_) : HoldingPlan{};
  next.holding = held.holding;
  useTree(next, tree);
  next.prior = std::make_shared<const Prior>(Prior{std::make_shared<const CellTree>(
      tree->summary(priorCellsOf(setup_, setup_.watchesDistance ? 1U << 17U : 0)))});
  next.passes = kMostPasses;
  if (isClose || last.number == 0 || scouts(setup_, lastSamples) || !isSettled(last.table, tallies)) {
    next.passes = passesFor(samples, next.table);
    next.learningPasses = isScouting ? next.passes : learningPassesOf(next.passes);
  }
  if (next.listsFinds())
    next.chainSamples = static_cast<std::uint64_t>(held.chainSamplesPerPass * next.passes);
  return next;
}

void Sampler::beginNextRound() {
  earlierWeights_ = sampleWeights();
  earlierSamples_ += counted_;
  uncounted_ -= static_cast<std::int64_t>(round_.chainSamples);
  drawn_ = counted_ = 0;
  if (next_.valid()) {
    round_ = std::exchange(next_, {}).get();
    seen_ = {};
    round_.chainSamples = static_cast<std::uint64_t>(
        std::max<std::int64_t>(0, static_cast<std::int64_t>(round_.chainSamples) + uncounted_));
  } else {
    ++round_.number;
  }
}

std::array<double, 2> Sampler::sampleWeights() const {
  const std::uint64_t cells = round_.table.cells.size();
  const std::uint64_t inLastPair = drawn_ % (2 * cells);
  const std::uint64_t even = (drawn_ - inLastPair) / 2 + std::min(inLastPair, cells);
  const double perSample = std::ldexp(1.0, round_.table.unitDepth) / static_cast<double>(cells);
  return {earlierWeights_[0] + static_cast<double>(even) * perSample,
          earlierWeights_[1] + static_cast<double>(drawn_ - even) * perSample};
}

}  // namespace gb
