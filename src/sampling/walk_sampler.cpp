// The sampler of close views. It works in epochs: a fresh population descends to the view, and paints it.
#include "sampling/sampler.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "sampling/descent.h"
#include "sampling/ladder.h"

namespace gb {
namespace {

constexpr uint kMostHalfCount = 32768;
// The points of an epoch are numbered in 32 bits.
constexpr uint kMostMoves = 1U << 16U;

// For an epoch that follows that many samples. Each is a fixed share of the work so far, so that little is
// lost where a run stops within a descent.
EpochSize epochSizeAfter(const SamplerSetup& setup, std::uint64_t samples) {
  const auto halfCountOf = [](double wanted, uint least, uint most) {
    return std::bit_floor(static_cast<uint>(std::clamp<double>(wanted, least, most)));
  };
  constexpr uint kFirstHalfCount = 512;
  if (setup.previewSamples > 0)
    return {
        halfCountOf(static_cast<double>(setup.previewSamples) / 128, 2 * kFirstHalfCount, kLargestLanding),
        kMostMoves};
  // A GPU needs large populations soon. In a blur each moment must have several epochs, for all to count
  // about alike wherever the run stops.
  double share = setup.largeRounds ? 1 : 1.0 / 3;
  if (setup.blurs) share = 1.0 / 96;
  // A descent costs about fifty moves. A large picture needs many samples anyway, so it descends less often.
  const double leastMoves =
      setup.blurs ? 96 : std::clamp(static_cast<double>(setup.pixels) / 2048, 192.0, 512.0);
  const double wanted = share * static_cast<double>(samples);
  // A checkpoint holds the walkers, and that of a small picture should be small.
  const uint most = halfCountOf(static_cast<double>(setup.pixels) / 4, kFirstHalfCount, kMostHalfCount);
  const uint halfCount =
      halfCountOf(wanted / leastMoves, setup.blurs ? kFirstHalfCount / 4 : kFirstHalfCount, most);
  // An epoch's error in the light and the broad shapes matters less beside the noise of many pixels.
  const double mostMoves =
      std::clamp<double>(static_cast<double>(setup.pixels) / 256, leastMoves, kMostMoves);
  return {halfCount, static_cast<uint>(std::clamp<double>(wanted / (2 * halfCount), leastMoves, mostMoves))};
}

// Nine walkers in ten weigh more. 0 if all are idle.
double lightWeightOf(const Walkers& walkers) {
  std::vector<double> weights;
  for (const Walker& walker : walkers) {
    if (walker.weight > 0) weights.push_back(walker.weight);
  }
  if (weights.empty()) return 0;
  const auto tenth = weights.begin() + std::ssize(weights) / 10;
  std::ranges::nth_element(weights, tenth);
  return *tenth;
}

// Checks a walker from a checkpoint. Only the numbers that bound the kernels' loops and counts can do harm.
bool isSound(const Walker& walker, std::size_t number, const Counting& counting) {
  const auto isStep = [&](double step) {
    return step >= 0 && step <= counting.limit + 1 && step == std::floor(step);
  };
  const auto& [hits, lastHit, escapeTime, period, lastOffset] = walker.fate;
  return walker.number == static_cast<double>(number) && isAmount(walker.weight) &&
         (walker.weight == 0 || (isStep(walker.firstHit) && isStep(lastHit) && isStep(escapeTime) &&
                                 isStep(period) && isAmount(hits)));
}

class WalkSampler final : public Sampler {
 public:
  WalkSampler(std::span<const TracePlan> moments, Communicator& ranks)
      : moments_(moments), ranks_(ranks), known_(setup().prior ? *setup().prior : Prior{}) {}

  // Work comes in whole stages and whole moves, so a little of the count may be left for the next call.
  void queue(TraceEngine& engine, std::uint64_t samples, const std::stop_token& stop) override {
    const WalkRunner runner{engine, ranks_, stop};
    asked_ = samples;
    while (!runner.isStopped() && (arrival_ ? paint(runner, *arrival_) : descend(runner))) {
    }
    if (!stop.stop_requested()) engine.flush(false);
  }

  [[nodiscard]] std::uint64_t samples() const override { return asked_; }
  [[nodiscard]] std::array<double, 2> sampleWeights() const override {
    const double ofHalf = weightPerSample_ * static_cast<double>(painted_) / 2;
    return {ofHalf, ofHalf};
  }
  [[nodiscard]] std::shared_ptr<const Prior> prior() const override {
    return descent_ && !lastPrior_ ? std::make_shared<const Prior>(descent_->prior()) : lastPrior_;
  }

  // A descent that is under way is not saved. It is made again, with the same result.
  void save(TraceEngine& engine, ByteWriter& writer) override {
    writer.put(asked_, epoch_, epochStart_, painted_, weightPerSample_, known_.planeLight,
               known_.painters.sums, owed_, known_.tree != nullptr, arrival_.has_value());
    if (known_.tree) known_.tree->save(writer);
    if (!arrival_) return;
    if (std::exchange(engineHasWalkers_, false))
      arrival_->walkers = WalkRunner{engine, ranks_, {}}.take().walkers;
    const WalkStage<double>& stage = arrival_->stage;
    writer
        .put(done_, moves_, stage.firstMove, stage.seed, stage.shortShare, stage.leastEscapeTime,
             stage.skippedWorth, stage.bandWorth)
        .putList(arrival_->walkers);
  }

  void restore(ByteReader& reader) override {
    std::uint8_t hasTree = 0;
    std::uint8_t isPainting = 0;
    reader.read(asked_, epoch_, epochStart_, painted_, weightPerSample_, known_.planeLight,
                known_.painters.sums, owed_, hasTree, isPainting);
    done_ = epochStart_;
    if (hasTree != 0) {
      CellTree tree(setup().regionAspect, setup().mostHalvings, 0, false);
      tree.restore(reader);
      known_.tree = std::make_shared<const CellTree>(std::move(tree));
    }
    if (isPainting != 0) restoreArrival(reader);
    // Catching up with the count may not take for ever.
    constexpr std::uint64_t kMostBehind = std::uint64_t{1} << 26U;
    requireSound(asked_ <= kMostSamples && done_ <= asked_ && asked_ - done_ < kMostBehind &&
                 painted_ <= done_ && isAmount(weightPerSample_) &&
                 std::ranges::all_of(known_.planeLight, isAmount) &&
                 std::ranges::all_of(known_.painters.sums, isAmount) && std::ranges::all_of(owed_, isAmount));
  }

 private:
  [[nodiscard]] const SamplerSetup& setup() const { return moments_.front().sampler; }
  [[nodiscard]] const TracePlan& moment() const { return moments_[epoch_ % moments_.size()]; }

  void restoreArrival(ByteReader& reader) {
    uint firstMove = 0;
    uint seed = 0;
    double shortShare = 0;
    double leastEscapeTime = 0;
    reader.read(done_, moves_, firstMove, seed, shortShare, leastEscapeTime);
    const auto skippedWorth = reader.get<double>();
    const auto worths = reader.get<std::array<double, kMaxBands + 1>>();
    auto& [walkers, stage] = arrival_.emplace(Arrival{reader.getList<Walkers>(), {}});
    const Rectangle view = ladderOf(moment()).back();
    stage = stageBetween(moment(), view, view, static_cast<uint>(walkers.size() / 2), seed);
    stage.firstMove = firstMove;
    stage.shortShare = shortShare;
    stage.leastEscapeTime = leastEscapeTime;
    stage.skippedWorth = skippedWorth;
    std::ranges::copy(worths, std::begin(stage.bandWorth));
    requireSound(std::has_single_bit(walkers.size()) && walkers.size() >= 2 * kWalkersInAHand &&
                 walkers.size() <= std::size_t{2} * kMostHalfCount && stage.firstMove < moves_ &&
                 moves_ <= kMostMoves && isAmount(skippedWorth));
    for (const double worth : worths)
      requireSound(moment().counting.anti == 0 ? isAmount(worth) : worth == 0);
    for (std::size_t number = 0; number < walkers.size(); ++number)
      requireSound(isSound(walkers[number], number, moment().counting));
  }

  void useMoment(const WalkRunner& runner) const {
    if (!setup().blurs) return;
    runner.engine.drain(runner.stop);
    runner.engine.useMoment(moment());
  }

  // These two return false if the count allows no more.
  bool descend(const WalkRunner& runner) {
    const EpochSize size = epochSizeAfter(setup(), epochStart_);
    if (!descent_) {
      useMoment(runner);
      descent_.emplace(moment(), known_, owed_, size, setup().keyOf(epoch_)[0]);
    }
    // The first descent is not counted, so that even a few samples show something.
    const std::uint64_t samples = epoch_ == 0 ? 0 : descent_->nextSamples();
    if (done_ + samples > asked_) return false;
    done_ += samples;
    descent_->step(runner);
    if (!descent_->isOver() || runner.isStopped()) return true;
    // The next epoch must not share this one's luck, so only what steers it is kept.
    known_ = {descent_->prior().tree, descent_->prior().planeLight, descent_->prior().painters};
    if (!lastPrior_ || !descent_->prior().landings.empty())
      lastPrior_ = std::make_shared<const Prior>(descent_->prior());
    owed_ = descent_->owed();
    arrival_ = descent_->takeArrival();
    moves_ = size.moves;
    descent_.reset();
    return true;
  }

  // The share of the region that a walker of weight 1 stands for, times the walkers of its half.
  [[nodiscard]] double sharePerWeight(const WalkStage<double>& stage) const {
    const Complex region = moment().sampled.greatest - moment().sampled.least;
    return stage.halfCount * ladderOf(moment()).back().area() / (region.real() * region.imag());
  }

  bool paint(const WalkRunner& runner, Arrival& arrival) {
    // Counts are whole, and those of a few units lose little by rounding and fit the CPU's small counters.
    constexpr double kLightCounts = 6;
    WalkStage<double>& stage = arrival.stage;
    const std::uint64_t count = 2 * std::uint64_t{stage.halfCount};
    const uint left = std::min(moves_ - stage.firstMove, kMostPaintedMoves);
    const auto moves = static_cast<uint>(std::min<std::uint64_t>((asked_ - done_) / count, left));
    if (moves == 0) return false;
    if (!std::exchange(engineHasWalkers_, true)) {
      const double light = weightPerSample_ == 0 ? lightWeightOf(arrival.walkers) : 0;
      if (light > 0) weightPerSample_ = kLightCounts / (light * sharePerWeight(stage));
      useMoment(runner);
      runner.put(std::move(arrival.walkers));
    }
    stage.endMove = stage.firstMove + moves;
    stage.allMoves = moves_;
    stage.countsPerWeight = weightPerSample_ * sharePerWeight(stage);
    runner.engine.walk(stage, runner.stop);
    stage.firstMove = stage.endMove;
    done_ += moves * count;
    painted_ += moves * count;
    if (stage.endMove < moves_) return true;
    arrival_.reset();
    engineHasWalkers_ = false;
    epochStart_ = done_;
    ++epoch_;
    return true;
  }

  std::span<const TracePlan> moments_;
  Communicator& ranks_;
  // What the next descent starts from, and the best to hand to a preview.
  Prior known_;
  std::shared_ptr<const Prior> lastPrior_;
  OwedLight owed_{};

  std::uint64_t asked_ = 0;
  std::uint64_t done_ = 0;
  // Those that were no part of a descent. Each adds the same sample weight, which the first light sets.
  std::uint64_t painted_ = 0;
  double weightPerSample_ = 0;

  std::uint32_t epoch_ = 0;
  std::uint64_t epochStart_ = 0;
  // An epoch has the first, and then the second.
  std::optional<Descent> descent_;
  std::optional<Arrival> arrival_;
  uint moves_ = 0;
  bool engineHasWalkers_ = false;
};

}  // namespace

std::unique_ptr<Sampler> makeWalkSampler(std::span<const TracePlan> moments, Communicator& ranks) {
  return std::make_unique<WalkSampler>(moments, ranks);
}

}  // namespace gb
