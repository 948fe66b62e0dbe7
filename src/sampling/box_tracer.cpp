#include "sampling/box_tracer.h"

#include <algorithm>
#include <numeric>

#include "kernels/scalar_maths.h"

namespace gb {
namespace {

// A batch has one number of passes, so a box's samples come in entries of a few sizes.
constexpr std::array<uint, 3> kEntrySizes{BoxTracer::kLeastSamples, 64, 512};
// For each size, the even and the odd.
constexpr std::size_t kEntryKinds = 2 * kEntrySizes.size();
constexpr std::size_t kMostEntries = 1U << 17U;

std::size_t sizeIndexOf(uint samples) {
  return static_cast<std::size_t>(std::ranges::upper_bound(kEntrySizes, samples) - kEntrySizes.begin()) - 1;
}
uint entriesOf(const BoxDraw& draw) { return draw.samples / kEntrySizes.at(sizeIndexOf(draw.samples)); }

}  // namespace

uint BoxTracer::roundedDown(uint samples) { return samples - samples % kEntrySizes.at(sizeIndexOf(samples)); }

BoxTracer::BoxTracer(TraceEngine& engine, const Batch& model, std::uint32_t& tables,
                     const std::stop_token& stop)
    : engine_(engine), model_(model), tables_(tables), stop_(stop) {
  model_.learning = 0;
}

Round BoxTracer::newRound() {
  constexpr std::uint32_t kFirstNumber = 1U << 31U;
  return {.number = kFirstNumber | tables_++, .table = {}};
}

void BoxTracer::queue(const Round& round, Batch batch, std::size_t first, std::size_t end, bool isOdd) {
  if (first == end) return;
  batch.firstPass = isOdd ? 1 : 0;
  batch.firstCell = static_cast<uint>(first);
  batch.cellCount = static_cast<uint>(end - first) / batch.cellStride;
  batch.tableSize = static_cast<uint>(round.table.cells.size());
  samples_ += std::uint64_t{batch.cellCount} * batch.passCount;
  engine_.trace(round, batch, stop_);
}

std::vector<uint> BoxTracer::trace(std::span<const BoxDraw> draws, uint turn, bool isTrial) {
  Batch model = model_;
  model.seedLow = ScalarMaths<float>::mixBits(model.seedLow + turn);
  model.seedHigh = ScalarMaths<float>::mixBits(model.seedHigh + turn);
  std::vector<uint> found(draws.size());
  for (std::size_t first = 0, end = 0; first < draws.size() && !stop_.stop_requested(); first = end) {
    for (std::size_t entries = 0; end < draws.size() && entries < kMostEntries; ++end)
      entries += entriesOf(draws[end]);
    model.cellStride = draws.front().forkStep != 0 ? kForkCells : 1;
    tracePart(draws.subspan(first, end - first), model, isTrial, std::span(found).subspan(first));
  }
  return found;
}

void BoxTracer::tracePart(std::span<const BoxDraw> draws, const Batch& model, bool isTrial,
                          std::span<uint> found) {
  const auto kindOf = [](const BoxDraw& draw) {
    return 2 * sizeIndexOf(draw.samples) + (draw.isOdd ? 1 : 0);
  };
  std::array<std::size_t, kEntryKinds + 1> firsts{};
  for (const BoxDraw& draw : draws)
    firsts.at(kindOf(draw) + 1) += std::size_t{entriesOf(draw)} * model.cellStride;
  std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
  // Calls `visit(index of the draw, its entry, the entry's place in the table)`.
  const auto forEntries = [&](const auto& visit) {
    auto places = firsts;
    for (std::size_t index = 0; index < draws.size(); ++index) {
      std::size_t& place = places.at(kindOf(draws[index]));
      for (uint entry = 0, entries = entriesOf(draws[index]); entry < entries;
           ++entry, place += model.cellStride)
        visit(index, entry, place);
    }
  };

  Round round = newRound();
  std::vector<Cell>& cells = round.table.cells;
  cells.resize(firsts.back());
  round.scoring.reportingCells = static_cast<uint>(cells.size());
  round.scoring.forks = model.cellStride == kForkCells ? 1 : 0;
  round.scoring.isTrial = isTrial ? 1 : 0;
  forEntries([&](std::size_t index, uint entry, std::size_t place) {
    const BoxDraw& draw = draws[index];
    cells[place] = draw.box;
    cells[place].passOffset += 2 * entry * kEntrySizes.at(sizeIndexOf(draw.samples));
    if (draw.forkStep == 0) return;
    cells[place + 1] = draw.pin;
    cells[place + 2].x = draw.forkStep;
  });
  for (std::size_t kind = 0; kind < kEntryKinds; ++kind) {
    Batch batch = model;
    batch.passCount = kEntrySizes.at(kind / 2);
    queue(round, batch, firsts.at(kind), firsts.at(kind + 1), kind % 2 == 1);
  }
  engine_.flush(true);
  engine_.drain(stop_);
  if (stop_.stop_requested()) return;
  const Tallies tallies = engine_.takeTallies();
  forEntries([&](std::size_t index, uint /*entry*/, std::size_t place) {
    found[index] += tallies.cells[place].taken;
  });
}

void BoxTracer::trace(std::vector<PinDraw> draws) {
  const auto kindOf = [](const PinDraw& draw) { return 2 * draw.weightShift + (draw.isOdd ? 1 : 0); };
  std::ranges::sort(draws, {}, kindOf);
  for (std::span<const PinDraw> rest = draws; !rest.empty() && !stop_.stop_requested();) {
    const std::span<const PinDraw> part = rest.first(std::min(rest.size(), kMostEntries));
    rest = rest.subspan(part.size());
    Round round = newRound();
    std::ranges::transform(part, std::back_inserter(round.table.cells), &PinDraw::pin);
    Batch batch = model_;
    batch.passCount = 1;
    batch.pinned = 1;
    for (std::size_t first = 0, end = 0; first < part.size(); first = end) {
      while (end < part.size() && kindOf(part[end]) == kindOf(part[first])) ++end;
      batch.pinnedShift = part[first].weightShift;
      queue(round, batch, first, end, part[first].isOdd);
    }
    engine_.drain(stop_);
  }
}

}  // namespace gb
