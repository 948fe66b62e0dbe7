// A round is a number of passes over one table of cells. Its tallies teach the next.
#pragma once

#include <algorithm>

#include "sampling/prior.h"

namespace gb {

struct Tallies {
  std::vector<CellTally> cells{};
  // The weighted hits in each plane.
  std::array<std::uint64_t, kMaxPlanes> light{};

  void add(const Tallies& other);
  [[nodiscard]] std::string bytes() const { return ByteWriter().put(light).putList(cells).bytes; }
  // Throws InputError if they are not what bytes() gives.
  static Tallies of(std::string_view bytes);
};

// Every `parts`-th cell of a batch, from its cell number `part`: a fair share for one of several devices.
Batch partOf(Batch batch, uint part, uint parts);

struct Round {
  // Counts from 0, and tells a device when to fetch the table again.
  std::uint32_t number = 0;
  CellTable table{};
  Scoring scoring{};
  std::uint32_t passes = 0;
  // Tallies are kept for the first passes only. The next round is planned while the rest are traced.
  std::uint32_t learningPasses = 0;
  // What the table and the scoring were made from.
  std::shared_ptr<const CellTree> tree{};
  std::array<double, kMaxPlanes> planeLight{};
  // If anything has been learnt.
  std::shared_ptr<const Prior> prior{};

  [[nodiscard]] std::uint64_t samples() const { return std::uint64_t{passes} * table.cells.size(); }
};

}  // namespace gb
