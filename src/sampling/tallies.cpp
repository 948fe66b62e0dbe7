#include <algorithm>
#include <bit>

#include "sampling/sampler.h"

namespace gb {

void Tallies::add(const Tallies& other) {
  cells.resize(std::max(cells.size(), other.cells.size()));
  std::ranges::transform(other.cells, cells, cells.begin(), [](const CellTally& a, const CellTally& b) {
    return CellTally{a.score + b.score, a.steps + b.steps, a.nearnessSum + b.nearnessSum,
                     std::max(a.nearnessPeak, b.nearnessPeak), a.taken + b.taken};
  });
  std::ranges::transform(other.light, light, light.begin(), std::plus{});
  finds += other.finds;
  chainSamples += other.chainSamples;
}

Tallies Tallies::of(std::string_view bytes) {
  ByteReader reader(bytes);
  Tallies tallies;
  reader.read(tallies.light, tallies.finds, tallies.chainSamples);
  tallies.cells = reader.getList<std::vector<CellTally>>();
  for (const CellTally& tally : tallies.cells) requireSound(tally.nearnessPeak <= std::bit_cast<uint>(2.0F));
  return tallies;
}

}  // namespace gb
