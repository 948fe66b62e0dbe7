#include "sampling/cell_rounds.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

#include "sampling/round_plan.h"

namespace gb {
namespace {

// A stride near the golden section, so that any run of a pass's samples is spread over the whole table.
std::uint32_t scatteringStride(std::uint32_t cells) {
  auto stride = static_cast<std::uint32_t>(cells / std::numbers::phi);
  while (std::gcd(stride, cells) != 1) ++stride;
  return stride;
}

}  // namespace

CellRounds::CellRounds(SamplerSetup setup, bool inBackground)
    : setup_(std::move(setup)), inBackground_(inBackground), round_(firstRound(setup_)) {}

void CellRounds::save(ByteWriter& writer) const {
  writer.put(round_.number, drawn_, earlierSamples_, earlierWeights_);
  if (setup_.policy == Policy::kCells) saveRound(round_, writer.putList(seen_.bytes()));
}

void CellRounds::restore(ByteReader& reader) {
  reader.read(round_.number, drawn_, earlierSamples_, earlierWeights_);
  if (setup_.policy == Policy::kCells) {
    seen_ = Tallies::of(reader.getList<std::string>());
    restoreRound(setup_, round_, reader);
  }
  requireSound(drawn_ <= round_.samples() && seen_.cells.size() <= round_.table.cells.size() &&
               earlierSamples_ <= kMostSamples && std::ranges::all_of(earlierWeights_, isAmount));
  learn({});
}

Batch CellRounds::batchOfPasses(std::uint64_t firstPass, std::uint64_t passCount) const {
  const std::array<std::uint32_t, 2> key = setup_.keyOf(round_.number);
  const auto cells = static_cast<uint>(round_.table.cells.size());
  return {.seedLow = key[0],
          .seedHigh = key[1],
          .firstPass = static_cast<uint>(firstPass),
          .passCount = static_cast<uint>(passCount),
          .firstCell = 0,
          .cellStride = 1,
          .cellCount = cells,
          .tableSize = cells,
          .random = setup_.policy == Policy::kRandom ? 1 : 0,
          .learning = firstPass < round_.learningPasses ? 1 : 0};
}

std::uint64_t CellRounds::enterRound() {
  if (isRoundOver()) beginNextRound();
  return earlierSamples_ + round_.samples();
}

std::vector<Batch> CellRounds::take(std::uint64_t most) {
  enterRound();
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

bool CellRounds::awaitsTallies() const {
  return keepsTallies() && drawn_ >= round_.learningPasses * round_.table.cells.size();
}

void CellRounds::learn(const Tallies& tallies) {
  if (!keepsTallies()) return;
  seen_.cells.resize(round_.table.cells.size());
  seen_.add(tallies);
  if (!awaitsTallies()) return;
  next_ = std::async(
      inBackground_ && setup_.policy == Policy::kCells ? std::launch::async : std::launch::deferred,
      [this] { return roundAfter(setup_, round_, seen_); });
}

std::shared_ptr<const Prior> CellRounds::prior() const {
  const bool hasLearnt = setup_.policy == Policy::kCellPreview && !seen_.cells.empty();
  return hasLearnt ? std::make_shared<const Prior>(priorAfterPreview(setup_, round_, seen_, drawn_))
                   : round_.prior;
}

void CellRounds::beginNextRound() {
  earlierWeights_ = sampleWeights();
  earlierSamples_ += std::exchange(drawn_, 0);
  if (next_.valid()) {
    round_ = std::exchange(next_, {}).get();
    seen_ = {};
  } else {
    ++round_.number;
  }
}

std::array<double, 2> CellRounds::sampleWeights() const {
  const std::uint64_t cells = round_.table.cells.size();
  const std::uint64_t inLastPair = drawn_ % (2 * cells);
  const std::uint64_t even = (drawn_ - inLastPair) / 2 + std::min(inLastPair, cells);
  const double perSample = std::ldexp(1.0, round_.table.unitDepth) / static_cast<double>(cells);
  return {earlierWeights_[0] + static_cast<double>(even) * perSample,
          earlierWeights_[1] + static_cast<double>(drawn_ - even) * perSample};
}

}  // namespace gb
