// Puts a graph's operations in order, and gives each value a slot for as long as it is needed.
#pragma once

#include <optional>

#include "formula/real_graph.h"

namespace gb {

enum class Order : std::uint8_t {
  // Each value just before its first use, so that most stay in a register.
  kByNeed,
  // Fewer values wait at once.
  kAsMade,
};

// Leaves out what `result` does not need. Nothing, if there are too few slots.
std::optional<std::vector<Instruction<double>>> assignSlots(const RealGraph& graph, ValueId result,
                                                            Order order);

}  // namespace gb
