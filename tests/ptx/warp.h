// A warp's state, and one instruction as the interpreter runs it: for all 32 lanes at once.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <map>
#include <span>
#include <type_traits>

namespace ptx {

inline constexpr unsigned kLanes = 32;
// A bit for each lane. A predicate register is one too.
using Mask = std::uint32_t;
inline constexpr Mask kAllLanes = ~Mask{0};

// Where a register begins among a warp's, in bytes. Constants have registers too.
using Register = std::uint32_t;
// A register of fewer than 32 bits takes 32 all the same.
template <class Value>
using Row = std::array<std::conditional_t<(sizeof(Value) < 4), std::uint32_t, Value>, kLanes>;

// The ends of the card's allocations, by their starts.
using Allocations = std::map<std::uintptr_t, std::uintptr_t>;

// What the warps of a launch share.
struct Card {
  Allocations allocations;
  std::size_t residentWarps = 1;
  // Set for a faulty one.
  bool doublesWideAdditions = false;
  // Of 32 bytes, as the cache serves them. Atomics of one instruction on one address count one each.
  std::uint64_t atomicSectors = 0;
};

struct Warp {
  template <class Value>
  [[nodiscard]] Row<Value>& row(Register place) const {
    return *reinterpret_cast<Row<Value>*>(registers + place);
  }
  [[nodiscard]] Mask& predicate(Register place) const { return *reinterpret_cast<Mask*>(registers + place); }

  template <class Stored>
  void write(Register place, const std::array<Stored, kLanes>& values, Mask lanes) const {
    Row<Stored>& target = row<Stored>(place);
    if (lanes == kAllLanes) {
      target = values;
      return;
    }
    for (unsigned lane = 0; lane < kLanes; ++lane) {
      const Stored fresh = values[lane];
      const Stored old = target[lane];
      target[lane] = (lanes & 1U << lane) != 0 ? fresh : old;
    }
  }
  void writePredicate(Register place, Mask bits, Mask lanes) const {
    predicate(place) = (predicate(place) & ~lanes) | (bits & lanes);
  }

  std::byte* registers;
  Card* card;
  std::span<std::byte> arguments;
  // Of all its lanes.
  std::span<std::byte> local;
  std::span<std::byte> shared;
};

struct Op;
using Execute = void (*)(const Op& op, const Warp& warp, Mask lanes);

struct Op {
  // Null for a branch.
  Execute execute = nullptr;
  // In the order in which they are written. Loads and stores have the address first.
  std::array<Register, 6> operands{};
  std::int32_t offset = 0;
  Register guard = 0;
  // All ones if the guard is negated.
  Mask guardFlip = 0;
  // Of a branch: where it leads, and where the lanes that it parts meet again.
  std::uint32_t target = 0;
  std::uint32_t rejoin = 0;
  // How long a lone warp takes over it.
  std::uint32_t cycles = 0;
};

}  // namespace ptx
