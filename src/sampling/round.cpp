#include "sampling/round.h"

#include <bit>

namespace gb {

void Tallies::add(const Tallies& other) {
  cells.resize(std::max(cells.size(), other.cells.size()));
  std::ranges::transform(other.cells, cells, cells.begin(), [](const CellTally& a, const CellTally& b) {
    return CellTally{a.score + b.score, a.steps + b.steps, a.nearnessSum + b.nearnessSum,
                     std::max(a.nearnessPeak, b.nearnessPeak), a.taken + b.taken};
  });
  std::ranges::transform(other.light, light, light.begin(), std::plus{});
}

Tallies Tallies::of(std::string_view bytes) {
  ByteReader reader(bytes);
  Tallies tallies;
  reader.read(tallies.light);
  tallies.cells = reader.getList<std::vector<CellTally>>();
  for (const CellTally& tally : tallies.cells) requireSound(tally.nearnessPeak <= std::bit_cast<uint>(2.0F));
  return tallies;
}

Batch partOf(Batch batch, uint part, uint parts) {
  batch.firstCell =
      static_cast<uint>((batch.firstCell + std::uint64_t{part} * batch.cellStride) % batch.tableSize);
  batch.cellStride = static_cast<uint>(std::uint64_t{parts} * batch.cellStride % batch.tableSize);
  batch.cellCount = (batch.cellCount + parts - 1 - part) / parts;
  return batch;
}

}  // namespace gb
