#include "backend/cpu/deep_kernels.h"

#include <algorithm>
#include <array>
#include <deque>
#include <limits>
#include <map>
#include <span>

#include "base/parallel.h"
#include "kernels/deep/deep_maths.h"
#include "kernels/orbit/scalar_maths.h"
#include "vectors/highway_targets.h"

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backend/cpu/deep_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gb::HWY_NAMESPACE {

// clang-format off
#include "vectors/lanes.inl"
#include "backend/cpu/deep_tile.inl"
// clang-format on

void traceDeepTile(const DeepSetup& setup, const EscapeRows& wanted, std::size_t firstColumn,
                   std::size_t columns, std::size_t firstRow, EscapeMap& map, const std::stop_token& stop) {
  DeepTile tile(setup, wanted, map);
  tile.begin(firstColumn, columns, firstRow);
  tile.trace(stop);
}

}  // namespace gb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gb {

HWY_EXPORT(traceDeepTile);

void traceDeepRows(const DeepSetup& setup, const EscapeRows& rows, unsigned threads, EscapeMap& map,
                   const std::stop_token& stop) {
  constexpr std::size_t kTileColumns = 128;
  if (rows.count == 0) return;
  const std::size_t across = (map.size().columns() + kTileColumns - 1) / kTileColumns;
  const std::size_t top = rows.first / kEscapeStripRows;
  const std::size_t down = (rows.first + rows.count - 1) / kEscapeStripRows + 1 - top;
  const auto traceTile = HWY_DYNAMIC_DISPATCH(traceDeepTile);
  parallelFor(threads, across * down, [&](std::size_t tile, unsigned /*thread*/) {
    const std::size_t column = tile % across * kTileColumns;
    traceTile(setup, rows, column, std::min(kTileColumns, map.size().columns() - column),
              (top + tile / across) * kEscapeStripRows, map, stop);
  });
}

}  // namespace gb
#endif
