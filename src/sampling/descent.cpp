#include "sampling/descent.h"

#include <algorithm>
#include <cmath>

#include "sampling/ladder.h"
#include "sampling/round_plan.h"

namespace gb {
namespace {

constexpr int kFirstSurveyDepth = 9;
constexpr std::size_t kEnoughSurveyCells = 2048;
constexpr std::size_t kMostSurveyCells = 16384;
// All but the last only teach the cells.
constexpr int kSurveysOfNewCells = 3;

// The first escape time that a channel takes.
double firstTakenOf(const TracePlan& plan) {
  return plan.counting.anti != 0 ? plan.counting.limit + 1
                                 : std::max(plan.sampler.shortestOrbit, plan.counting.skip + 1);
}

// A band's worth is the root of the noise that a hit in it adds. A plane with no light yet is worth most.
void setPlaneWorths(const TracePlan& plan, const std::array<double, kMaxPlanes>& planeLight, double ofScouts,
                    WalkStage<double>& stage) {
  constexpr double kLeastWorth = 1e-4;
  const std::array<double, kMaxPlanes> noise = noisePerHit(plan.sampler, planeLight);
  const auto worthOfPlane = [&](int plane) {
    const double own = noise.at(static_cast<std::size_t>(plane));
    return own > 0 ? std::max(std::sqrt(own / std::ranges::max(noise)), kLeastWorth) : 1;
  };
  const bool isAnti = plan.counting.anti != 0;
  stage.skippedWorth = ofScouts;
  std::ranges::transform(plan.counting.bands, std::begin(stage.bandWorth), [&](const Band& band) {
    return band.plane < 0 || isAnti ? ofScouts : worthOfPlane(band.plane);
  });
}

// What a survey's walker tells of its cell. It stands for as many draws as its weight says.
CellTally tallyOf(const TracePlan& plan, const WalkStage<double>& stage, const Cell& cell,
                  const Walker& walker, const Favours& favours) {
  if (walker.weight == 0) return {};
  const double draws = walker.weight / HostMaths::drawWeightOf(stage, cell);
  const double hits = std::min(walker.fate.hits, 1024.0);
  HostMaths::Fate ofOneHit = walker.fate;
  ofOneHit.hits = 1;
  double light = favours.of(walker) * HostMaths::worthOf(plan.counting, stage, ofOneHit) * flattened(hits);
  // Long orbits start among those that are nearly long enough.
  if (classOf(plan.counting, walker) >= kMaxPlanes)
    light *= std::min(1.0, walker.fate.escapeTime / firstTakenOf(plan));
  constexpr double kFinerUnit = 1024;
  return {
      .score =
          static_cast<std::uint64_t>(std::min(1e15, draws * light * light * kFinerUnit * double{kScoreUnit})),
      .steps = static_cast<std::uint64_t>(std::min(
          1e15, draws * std::max(walker.fate.lastHit, plan.counting.anti != 0 ? 0 : walker.fate.escapeTime))),
      .nearnessSum = 0,
      .nearnessPeak = 0,
      .taken = 0};
}

}  // namespace

Descent::Descent(const TracePlan& plan, Prior prior, const OwedLight& owed, EpochSize size, uint seed)
    : plan_(plan), prior_(std::move(prior)), owed_(owed), size_(size), seed_(seed), rungs_(ladderOf(plan)) {
  // Those were of another view.
  if (plan.sampler.previewSamples > 0) prior_.painters = {};
  auto& landings = prior_.landings;
  const std::uint64_t fingerprint = orbitsFingerprintOf(plan);
  // The cells of a wide preview were made for its view, and would leave heavy walkers to all the next ones.
  const bool followsWideView = plan.sampler.previewSamples > 0 && prior_.orbitsFingerprint == 0;
  if (std::exchange(prior_.orbitsFingerprint, fingerprint) != fingerprint) landings.clear();
  const auto placeOf = [&](const auto& landing) {
    return std::find(rungs_.begin(), rungs_.end() - 1, landing->rung);
  };
  std::erase_if(landings, [&](const auto& landing) { return placeOf(landing) == rungs_.end() - 1; });
  const auto grid = std::make_shared<const CellTree>(plan.sampler.regionAspect, plan.sampler.mostHalvings,
                                                     kFirstSurveyDepth, false);
  const bool knowsCells = prior_.tree && prior_.tree->isLike(*grid);
  if (!knowsCells) prior_.tree = grid;
  if (landings.empty()) {
    surveysLeft_ = knowsCells && !followsWideView ? 1 : kSurveysOfNewCells;
  } else {
    rung_ = static_cast<std::size_t>(placeOf(landings.back()) - rungs_.begin());
    refused_ = landings.back()->refused;
    population_.walkers = landings.back()->walkers;
  }
  planStage();
}

std::uint64_t Descent::nextSamples() const {
  // Entering a box tries no new c.
  const uint moves = stage_.endMove - (stage_.task == kWander ? 0 : 1);
  return 2 * std::uint64_t{stage_.task == kSurvey ? stage_.cellCount : stage_.halfCount} * moves;
}

void Descent::planSurvey() {
  constexpr double kScoutsWorth = 0.25;
  constexpr double kScoutsWorthInAntiMode = 0.05;
  constexpr uint kDrawsPerWalker = 24;
  constexpr uint kLeastDraws = 8;
  table_ = prior_.tree->table();
  const auto cells = static_cast<uint>(table_.cells.size());
  const auto hands = static_cast<uint>((cells + kWalkersInAHand - 1) / kWalkersInAHand);
  const uint draws = surveyGrowth_ * std::max(kLeastDraws, kDrawsPerWalker * size_.halfCount / cells);
  const Complex region = plan_.sampled.greatest - plan_.sampled.least;
  stage_ = stageBetween(plan_, rungs_.front(), rungs_.front(), hands * uint{kWalkersInAHand}, seed_);
  setPlaneWorths(plan_, prior_.planeLight, plan_.counting.anti != 0 ? kScoutsWorthInAntiMode : kScoutsWorth,
                 stage_);
  stage_.task = kSurvey;
  stage_.endMove = draws + 1;
  stage_.cellCount = cells;
  stage_.drawWeight =
      std::ldexp(region.real() * region.imag() / rungs_.front().area() / draws, -table_.unitDepth);
}

// The scouts that have passed the last cut search on while the others paint. They get up to half as many
// places as the others would with one hit each. So they get few where the view is full of a Buddha's long
// orbits, and no search is needed.
double Descent::worthOfScouts(const std::array<double, kMaxPlanes>& planeLight) const {
  if (leastEscapeTime_ == 0 || plan_.counting.anti != 0) return 0;
  WalkStage<double> stage = stage_;
  stage.mostHits = kEvenHits;
  const auto totalWith = [&](double ofScouts) {
    setPlaneWorths(plan_, planeLight, ofScouts, stage);
    return totalWorthOf(plan_.counting, stage, population_);
  };
  const double ofOthers = totalWith(0);
  const double ofScouts = totalWith(1) - ofOthers;
  return ofOthers > 0 && ofOthers < 2 * ofScouts ? ofOthers / (2 * ofScouts) : 1;
}

// A few long jumps, with the worths that the walkers will paint with.
void Descent::planTrial() {
  constexpr uint kTrialJumps = 3;
  phase_ = Phase::kTrying;
  spreadHeavyIslands(plan_, stage_.box, population_, static_cast<double>(size_.halfCount) * size_.moves,
                     owed_);
  stage_.leastEscapeTime = leastEscapeTime_;
  const std::array<double, kMaxPlanes> planeLight = planeLightOf(plan_.counting, population_);
  setPlaneWorths(plan_, planeLight, worthOfScouts(planeLight), stage_);
  population_ = {resampledForPainting(plan_, stage_, population_), {}};
  for (const Walker& walker : population_.walkers) {
    if (HostMaths::isLit(walker) && classOf(plan_.counting, walker) < kMaxPlanes)
      prior_.painters.add(walker, 1);
  }
  stage_.endMove = kTrialJumps;
}

// Where nearly all jumps down are accepted, they need no help, and can take two rungs at once.
void Descent::planRung() {
  constexpr double kShortShare = 0.3;
  constexpr double kFewRefused = 0.004;
  constexpr double kJumpsIfAllRefused = 6;
  constexpr double kMostJumps = 4;
  constexpr std::size_t kRungsTakenSingly = 3;
  nextRung_ = rung_ + (refused_ < kFewRefused && rung_ + kRungsTakenSingly < rungs_.size() ? 2 : 1);
  stage_ = stageBetween(plan_, rungs_[rung_], rungs_[nextRung_], size_.halfCount, seed_);
  population_ = {resampledForDescent(plan_, stage_, population_, prior_.painters), {}};
  // Orbits with many hits are picked more often, but the jumps do not favour them. If they did, a walker that
  // came to one early would stay there for many rungs, and its copies would swamp the rest.
  stage_.mostHits = kEvenHits;
  stage_.shortShare = kShortShare;
  phase_ = Phase::kDescending;
  stage_.task = kDescend;
  stage_.endMove =
      static_cast<uint>(std::min(kMostJumps, std::round(kJumpsIfAllRefused * refused_))) + kDescentMoves;
  auto& landings = prior_.landings;
  if (size_.halfCount <= kLargestLanding && (landings.empty() || landings.back()->rung != rungs_[rung_]))
    landings.push_back(
        std::make_shared<const Landing>(Landing{rungs_[rung_], population_.walkers, refused_}));
}

// At the view, the walkers search their islands, where a small Buddha may fill a thousandth. Scouts are
// dropped a few at a time, from the shortest, and those that have come near it close in by short moves.
void Descent::planSearch() {
  constexpr double kShortShare = 0.8;
  constexpr double kFirstCut = 16;
  constexpr double kCutsInAnOctave = 2;
  const bool isPreview = plan_.sampler.previewSamples > 0;
  if (isPreview && searches_ == 0) trimLuckyWalkers(plan_.counting, population_);
  const double growth = firstTakenOf(plan_) / kFirstCut;
  const double cuts =
      std::clamp<double>(std::ceil(kCutsInAnOctave * std::log2(growth)), 0, isPreview ? 3 : 8);
  stage_ = stageBetween(plan_, rungs_.back(), rungs_.back(), size_.halfCount, seed_);
  if (searches_ == cuts + (isPreview ? 1 : 3) || !hasScouts(plan_.counting, population_)) return planTrial();
  if (searches_ < cuts) leastEscapeTime_ = kFirstCut * std::pow(growth, searches_ / cuts);
  ++searches_;
  stage_.leastEscapeTime = leastEscapeTime_;
  population_ = {resampledForDescent(plan_, stage_, population_, prior_.painters), {}};
  phase_ = Phase::kSearching;
  stage_.shortShare = kShortShare;
  stage_.endMove = isPreview ? 3 : 4;
}

void Descent::planStage() {
  seed_ = HostMaths::mixBits(seed_ + 1);
  if (surveysLeft_ > 0) return planSurvey();
  rung_ + 1 < rungs_.size() ? planRung() : planSearch();
}

// Cells that learn from a few finds starve the sources that they missed, and a short render comes out faint.
bool Descent::needsLargerSurvey() const {
  constexpr uint kMostGrowth = 256;
  constexpr int kEnoughFinds = 48;
  return surveysLeft_ == kSurveysOfNewCells && plan_.sampler.previewSamples == 0 &&
         surveyGrowth_ < kMostGrowth &&
         std::ranges::count_if(population_.walkers, HostMaths::isLit) < kEnoughFinds;
}

void Descent::survey(const WalkRunner& runner) {
  Walkers idle(2 * std::size_t{stage_.halfCount});
  for (std::size_t number = 0; number < idle.size(); ++number)
    idle[number].number = static_cast<double>(number);
  population_ = runner.run(stage_, std::move(idle), table_.cells);
  if (runner.isStopped()) return;
  surveyGrowth_ = needsLargerSurvey() ? 4 * surveyGrowth_ : 1;
  if (surveyGrowth_ > 1) return;
  SourceSums worths;
  for (const Walker& walker : population_.walkers) {
    if (HostMaths::isLit(walker))
      worths.add(walker, walker.weight * HostMaths::worthOf(plan_.counting, stage_, walker.fate));
  }
  const Favours favours(prior_.painters, worths);
  std::array<Tallies, 2> halves;
  for (std::size_t half = 0; half < 2; ++half) {
    for (std::size_t index = 0; index < table_.cells.size(); ++index)
      halves.at(half).cells.push_back(tallyOf(plan_, stage_, table_.cells[index],
                                              population_.walkers[half * stage_.halfCount + index], favours));
  }
  halves[0].add(halves[1]);
  CellTree tree = prior_.tree->knowingNearMisses(false);
  tree.learn(halves[0].cells, 2 * (stage_.endMove - 1),
             std::clamp<std::size_t>(
                 size_.halfCount, std::min<std::size_t>(kEnoughSurveyCells, 4 * std::size_t{size_.halfCount}),
                 kMostSurveyCells));
  prior_.tree = std::make_shared<const CellTree>(std::move(tree));
  prior_.planeLight = planeLightOf(plan_.counting, population_);
  --surveysLeft_;
}

// Short moves free the walkers whose long jumps are refused, but they spoil the even spreading of the others.
// So their share follows the share of the walkers that are stuck.
void Descent::tryJumps(const WalkRunner& runner) {
  constexpr double kLeastShare = 0.02;
  constexpr double kMostShare = 0.95;
  constexpr double kPerStuckShare = 11;
  const Walkers before = population_.walkers;
  population_ = runner.run(stage_, std::move(population_.walkers));
  const auto stuck = std::ranges::count_if(population_.walkers, [&](const Walker& walker) {
    const Walker& earlier = before[static_cast<std::size_t>(walker.number)];
    return walker.weight > 0 && HostMaths::isSame(walker.state.z, earlier.state.z) &&
           HostMaths::isSame(walker.state.c, earlier.state.c);
  });
  stage_.shortShare =
      std::min(kMostShare, kLeastShare + kPerStuckShare * static_cast<double>(stuck) / (2 * size_.halfCount));
  stage_.seed = HostMaths::mixBits(seed_ + 1);
  phase_ = Phase::kOver;
}

void Descent::step(const WalkRunner& runner) {
  if (phase_ == Phase::kTrying) return tryJumps(runner);
  if (phase_ == Phase::kSurveying) {
    survey(runner);
  } else {
    population_ = runner.run(stage_, std::move(population_.walkers));
  }
  if (runner.isStopped()) return;
  if (phase_ == Phase::kDescending) {
    rung_ = nextRung_;
    refused_ = static_cast<double>(std::ranges::count(population_.children, 0.0, &Walker::weight)) /
               (2 * size_.halfCount);
  }
  planStage();
}

}  // namespace gb
