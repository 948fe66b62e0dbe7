#include "sampling/redistribution.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "kernels/scalar_maths.h"

namespace gb {
namespace {

constexpr uint kMostTurns = 48;
// A box in which a smaller share of the samples lights the view is narrowed.
constexpr double kSparseShare = 0.35;
constexpr double kWantedShare = 0.6;
// A late fork hardly leaves its pin, so forks put up with less.
constexpr double kSparseShareOfForks = 0.2;

uint hashOf(uint bits) { return ScalarMaths<float>::mixBits(bits); }

// One find, and a box around it in which it looks for others.
struct Chain {
  Cell pin;
  // Of its c, in shares of the region.
  double x;
  double y;
  bool isOdd;
  // With the weight of a copy.
  Cell box;
  std::uint64_t weightLeft;
  // It ends when no more than this is left.
  std::uint64_t smallWeight;
  uint randomBits;
  // In this box.
  uint tried = 0;
  uint found = 0;
  // Set if even the smallest box is sparse.
  bool isStuck = false;
  // See kForkCells. It moves on by the stride, which doubles, while the forks are sparse.
  uint forkStep = 0;
  uint forkStride = 1;

  [[nodiscard]] bool hasWeightToGive() const {
    return weightLeft > smallWeight && weightLeft >= BoxTracer::kLeastSamples;
  }

  [[nodiscard]] BoxDraw draw(uint samples, uint weightShift, uint step) const {
    return {{box.x, box.y, shapeOf(halvingsAcross(box), halvingsUp(box), weightShift, 0), randomBits},
            samples,
            isOdd,
            pin,
            step};
  }

  // Even if all its samples light the view, they take no more weight than is left.
  [[nodiscard]] BoxDraw nextDraw() const {
    constexpr std::uint64_t kLeast = BoxTracer::kLeastSamples;
    const uint shift =
        std::min(weightShiftOf(box), static_cast<uint>(std::bit_width(weightLeft / kLeast)) - 1);
    const std::uint64_t copies = weightLeft >> shift;
    // A box is tried with a few samples before it gets many.
    const std::uint64_t trusted =
        tried == 0 ? std::clamp<std::uint64_t>(copies / 16, kLeast, 512) : 8 * std::uint64_t{tried};
    return draw(BoxTracer::roundedDown(static_cast<uint>(std::min(copies, trusted))), shift, forkStep);
  }
};

class Redistribution {
 public:
  Redistribution(const Round& round, const TracePlan& plan, BoxTracer& tracer)
      : round_(round),
        plan_(plan),
        tracer_(tracer),
        lastForkStep_(static_cast<uint>(
            std::min(plan.counting.limit, plan.width == Width::kPromoted ? kPromotionStep : 1 << 24))) {}

  void run(std::span<const Find> finds) {
    std::vector<Chain> chains(finds.size());
    std::ranges::transform(finds, chains.begin(), [&](const Find& find) { return chainOf(find); });
    std::vector<Chain*> all(chains.size());
    std::ranges::transform(chains, all.begin(), [](Chain& chain) { return &chain; });
    giveWeight(all, 1);
    // The cycles that orbits stay in are drawn in laps, which a fork would cut.
    if (plan_.counting.anti == 0) {
      std::erase_if(all, [](const Chain* chain) { return !chain->isStuck || !chain->hasWeightToGive(); });
      findForkSteps(all, 2 * kMostTurns);
      giveWeight(all, 3 * kMostTurns);
    }
    returnWhatIsLeft(chains);
  }

 private:
  [[nodiscard]] Chain chainOf(const Find& find) const {
    const Cell cell = round_.table.cells.at(find.source / 2);
    const Cell& pin = find.pin;
    uint bits = round_.number;
    for (const uint word : {pin.x, pin.y, pin.shape, pin.passOffset}) bits = hashOf(bits + word);
    const auto narrow = ScalarMaths<float>::pinnedPoint(pin);
    const auto wide = ScalarMaths<double>::pinnedPoint(pin);
    const Complex offset =
        (plan_.width == Width::kDouble ? Complex(wide.re, wide.im) : Complex(narrow.re, narrow.im)) -
        plan_.sampled.least;
    const Complex size = plan_.sampled.greatest - plan_.sampled.least;
    // Samples from either side round to a c on the border between two boxes.
    const auto nudge = [&](uint bit) { return (bits >> bit & 1U) != 0 ? 0x1p-40 : -0x1p-40; };
    const std::uint64_t kept = std::uint64_t{1} << weightShiftOf(cell);
    return {.pin = pin,
            .x = offset.real() / size.real() + nudge(0),
            .y = offset.imag() / size.imag() + nudge(1),
            .isOdd = find.source % 2 == 1,
            .box = cell,
            .weightLeft = (kept << heldShiftOf(cell)) - kept,
            // The rest then adds less to the noise than the copies do.
            .smallWeight = (kept << (heldShiftOf(cell) / 2)) / 4 * 3,
            .randomBits = hashOf(bits)};
  }

  void giveWeight(std::vector<Chain*> chains, uint firstTurn) {
    std::vector<BoxDraw> draws;
    for (uint turn = firstTurn; turn < firstTurn + kMostTurns; ++turn) {
      std::erase_if(chains, [](const Chain* chain) { return chain->isStuck || !chain->hasWeightToGive(); });
      draws.resize(chains.size());
      std::ranges::transform(chains, draws.begin(), &Chain::nextDraw);
      const std::vector<uint> found = tracer_.trace(draws, turn, false);
      for (std::size_t index = 0; index < chains.size(); ++index) {
        Chain& chain = *chains[index];
        chain.weightLeft -= std::uint64_t{found[index]} << weightShiftOf(draws[index].box);
        chain.tried += draws[index].samples;
        chain.found += found[index];
        if (chain.found < (chain.forkStep == 0 ? kSparseShare : kSparseShareOfForks) * chain.tried)
          narrow(chain);
      }
    }
  }

  // Only the counts may decide this, and never where in the box the find lies.
  void narrow(Chain& chain) const {
    const double share = (chain.found + 0.5) / chain.tried;
    chain.tried = chain.found = 0;
    if (chain.forkStep != 0) {
      chain.isStuck = chain.forkStep == lastForkStep_;
      chain.forkStep = std::min(chain.forkStep + chain.forkStride, lastForkStep_);
      chain.forkStride += (chain.forkStride + 1) / 2;
      return;
    }
    // The forks of a float need a box with thousands of values in it.
    const uint deepest =
        2 * static_cast<uint>(plan_.sampler.mostHalvings - (plan_.width == Width::kDouble ? 0 : 2));
    const auto isSmallest = [&] { return halvingsAcross(chain.box) + halvingsUp(chain.box) >= deepest; };
    chain.isStuck = isSmallest();
    for (int halvings = std::clamp(std::ilogb(kWantedShare / share), 1, 6); halvings > 0 && !isSmallest();
         --halvings)
      chain.box = round_.tree->halfAround(chain.box, chain.x, chain.y);
  }

  // Narrows down the first step from which forks often light the view, and starts just before it.
  void findForkSteps(std::span<Chain* const> chains, uint turn) {
    constexpr uint kTrials = 8;
    struct Search {
      Chain* chain;
      uint sparse;
      uint dense;
    };
    const auto stepOf = [](const Search& search, uint trial) {
      const double first = search.sparse + 4.0;
      const double step = first * std::pow((search.dense + 4.0) / first, (trial + 1.0) / (kTrials + 1)) - 4;
      return std::clamp(static_cast<uint>(std::lround(step)), search.sparse + 1, search.dense);
    };
    std::vector<Search> searches;
    for (Chain* chain : chains) searches.push_back({chain, 0, lastForkStep_});
    for (; !searches.empty(); ++turn) {
      std::vector<BoxDraw> draws;
      for (const Search& search : searches) {
        for (uint trial = 0; trial < kTrials; ++trial)
          draws.push_back(search.chain->draw(BoxTracer::kLeastSamples, 0, stepOf(search, trial)));
      }
      const std::vector<uint> found = tracer_.trace(draws, turn, true);
      for (std::size_t index = 0; index < searches.size(); ++index) {
        Search& search = searches[index];
        for (std::size_t trial = index * kTrials; trial < (index + 1) * kTrials; ++trial) {
          const bool isDense = found[trial] > kSparseShareOfForks * BoxTracer::kLeastSamples;
          (isDense ? search.dense : search.sparse) = draws[trial].forkStep;
          if (isDense) break;
        }
        search.chain->forkStep = std::max(search.sparse, 2U) - 1;
        search.chain->isStuck = false;
      }
      std::erase_if(searches, [](const Search& search) { return search.dense <= search.sparse + 4; });
    }
  }

  // To the finds themselves, rounded at random to a power of two.
  void returnWhatIsLeft(std::span<const Chain> chains) {
    std::vector<PinDraw> draws;
    for (const Chain& chain : chains) {
      if (chain.weightLeft == 0) continue;
      const std::uint64_t lower = std::bit_floor(chain.weightLeft);
      const bool roundsUp = hashOf(chain.randomBits) * 0x1p-32 <
                            static_cast<double>(chain.weightLeft - lower) / static_cast<double>(lower);
      draws.push_back(
          {chain.pin, static_cast<uint>(std::countr_zero(lower)) + (roundsUp ? 1 : 0), chain.isOdd});
    }
    tracer_.trace(std::move(draws));
  }

  const Round& round_;
  const TracePlan& plan_;
  BoxTracer& tracer_;
  uint lastForkStep_;
};

}  // namespace

void redistribute(std::span<const Find> finds, const Round& round, const TracePlan& plan, BoxTracer& tracer) {
  Redistribution(round, plan, tracer).run(finds);
}

}  // namespace gb
