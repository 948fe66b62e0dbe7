// A kernel made ready to interpret: one list of instructions, with every call written out.
#pragma once

#include "ptx/cost_model.h"
#include "ptx/module.h"

namespace ptx {

// The registers that every warp begins with. A predicate that holds, two addresses, and the thread's place.
enum class Given : std::uint8_t {
  kTrue,
  kArguments,
  kLocal,
  kThread,
  kBlockSize,
  kBlockColumn,
  kBlockRow,
  kColumns,
  kCount
};

constexpr Register registerOf(Given given) {
  return static_cast<Register>(given) * Register{sizeof(Row<std::uint64_t>)};
}

struct Kernel {
  // A branch to their end ends a lane.
  std::vector<Op> ops;
  // For each of them.
  std::vector<Cost> costs;
  std::vector<std::string> places;

  // With the constants in their places.
  std::vector<std::byte> firstRegisters;
  std::size_t argumentBytes = 0;
  // For each lane, and for each block.
  std::size_t localBytes = 0;
  std::size_t sharedBytes = 0;
};

// It may have one parameter.
Kernel assemble(const Module& module, std::string_view entry);

// Sets where the lanes that a branch parts meet again: at the first instruction that all paths from it pass.
void findRejoins(std::vector<Op>& ops);

struct Grid {
  unsigned columns;
  unsigned rows;
  unsigned blockSize;
};

// The warps of several blocks take turns, in a fixed order.
Work run(const Kernel& kernel, std::span<std::byte> arguments, Grid grid, Card& card);

}  // namespace ptx
