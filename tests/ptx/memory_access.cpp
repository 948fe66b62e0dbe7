#include <bit>
#include <utility>

#include "ptx/instructions.h"
#include "ptx/module.h"

namespace ptx {
namespace {

// Finds the lanes' places in one space, and refuses any that is outside it or misaligned.
template <class Value, Space kSpace>
class Addresses {
 public:
  Addresses(const Op& op, const Warp& warp) : op_(op), warp_(warp) {}

  Value& operator[](unsigned lane) {
    std::uintptr_t address =
        kSpace == Space::kShared
            ? startOf(warp_.shared) +
                  (warp_.row<std::uint32_t>(op_.operands[0])[lane] + static_cast<std::uint32_t>(op_.offset))
            : warp_.row<std::uint64_t>(op_.operands[0])[lane] + static_cast<std::uintptr_t>(op_.offset);
    if (!holds(address)) findRange(address);
    if (address % sizeof(Value) != 0) throw Fault("a misaligned address");
    // NOLINTNEXTLINE(performance-no-int-to-ptr): registers hold addresses.
    return *reinterpret_cast<Value*>(address);
  }

 private:
  static std::uintptr_t startOf(std::span<std::byte> bytes) {
    return reinterpret_cast<std::uintptr_t>(bytes.data());
  }
  [[nodiscard]] bool holds(std::uintptr_t address) const {
    return address >= start_ && address < end_ && sizeof(Value) <= end_ - address;
  }

  void findRange(std::uintptr_t address) {
    const auto isIn = [&](Space space, std::span<std::byte> bytes) {
      start_ = startOf(bytes);
      end_ = start_ + bytes.size();
      return (kSpace == space || kSpace == Space::kAny) && holds(address);
    };
    if (isIn(Space::kArguments, warp_.arguments) || isIn(Space::kLocal, warp_.local) ||
        isIn(Space::kShared, warp_.shared))
      return;
    const auto after = warp_.card->allocations.upper_bound(address);
    const bool mayBeGlobal =
        (kSpace == Space::kGlobal || kSpace == Space::kAny) && after != warp_.card->allocations.begin();
    if (mayBeGlobal) std::tie(start_, end_) = *std::prev(after);
    if (!mayBeGlobal || !holds(address)) throw Fault("an address that is not the kernel's to use");
  }

  const Op& op_;
  const Warp& warp_;
  std::uintptr_t start_ = 0;
  std::uintptr_t end_ = 0;
};

template <class Visit>
void forLanes(Mask lanes, const Visit& visit) {
  for (; lanes != 0; lanes &= lanes - 1) visit(static_cast<unsigned>(std::countr_zero(lanes)));
}

template <class Value, class Held, Space kSpace>
void runLoad(const Op& op, const Warp& warp, Mask lanes) {
  Addresses<Value, kSpace> places(op, warp);
  if constexpr (kSpace == Space::kArguments) {
    // Most are of one field for all lanes.
    const auto first = static_cast<unsigned>(std::countr_zero(lanes));
    const Row<std::uint64_t>& addresses = warp.row<std::uint64_t>(op.operands[0]);
    std::uint64_t differences = 0;
    for (const std::uint64_t address : addresses) differences |= address ^ addresses[0];
    if (differences == 0) {
      Row<Held> values;
      values.fill(static_cast<Held>(places[first]));
      return warp.write(op.operands[1], values, lanes);
    }
  }
  forLanes(lanes,
           [&](unsigned lane) { warp.row<Held>(op.operands[1])[lane] = static_cast<Held>(places[lane]); });
}

template <class Value, class Held, Space kSpace>
void runStore(const Op& op, const Warp& warp, Mask lanes) {
  Addresses<Value, kSpace> places(op, warp);
  forLanes(lanes,
           [&](unsigned lane) { places[lane] = static_cast<Value>(warp.row<Held>(op.operands[1])[lane]); });
}

// Lanes that change different words of a sector share a turn at it.
std::uint64_t turnsAtSectors(std::span<std::uintptr_t> addresses) {
  constexpr std::uintptr_t kSectorBytes = 32;
  std::ranges::sort(addresses);
  std::uint64_t turns = 0;
  for (std::size_t at = 0, repeats = 0, turnsHere = 0; at < addresses.size(); ++at) {
    if (at == 0 || addresses[at] / kSectorBytes != addresses[at - 1] / kSectorBytes) turnsHere = 0;
    repeats = at > 0 && addresses[at] == addresses[at - 1] ? repeats + 1 : 1;
    turns += repeats > turnsHere ? 1 : 0;
    turnsHere = std::max(turnsHere, repeats);
  }
  return turns;
}

// A card's warps all run on one thread of the host, so plain arithmetic is atomic.
template <class Value, class Combine>
Execute atomically(Combine /*combine*/) {
  return [](const Op& op, const Warp& warp, Mask lanes) {
    Addresses<Value, Space::kGlobal> places(op, warp);
    std::array<std::uintptr_t, kLanes> addresses{};
    std::size_t count = 0;
    forLanes(lanes, [&](unsigned lane) {
      Value& place = places[lane];
      const Value given = warp.row<Value>(op.operands[2])[lane]
                          << (sizeof(Value) == 8 && warp.card->doublesWideAdditions ? 1 : 0);
      warp.row<Value>(op.operands[1])[lane] = std::exchange(place, Combine{}(place, given));
      addresses.at(count++) = reinterpret_cast<std::uintptr_t>(&place);
    });
    warp.card->atomicSectors += turnsAtSectors(std::span(addresses).first(count));
  };
}

Execute atomicOf(const Opcode& opcode) {
  using Word = std::uint32_t;
  if (opcode.has("add") && opcode.type() == "u64") return atomically<std::uint64_t>(std::plus{});
  if (opcode.has("add") && opcode.type() == "u32") return atomically<Word>(std::plus{});
  if (opcode.has("max") && opcode.type() == "u32")
    return atomically<Word>([](Word a, Word b) { return std::max(a, b); });
  if (opcode.has("exch") && opcode.type() == "b32")
    return atomically<Word>([](Word /*old*/, Word given) { return given; });
  return nullptr;
}

template <Space kSpace>
Execute transferOf(const Opcode& opcode, std::size_t registerBytes) {
  const auto between = [&]<class Value, class Held>(Value, Held) -> Execute {
    return opcode.name() == "ld" ? runLoad<Value, Held, kSpace> : runStore<Value, Held, kSpace>;
  };
  const std::string_view type = opcode.type();
  if (type.ends_with("64")) return between(std::uint64_t{}, std::uint64_t{});
  if (type == "s32" && registerBytes == 8) return between(std::int32_t{}, std::uint64_t{});
  const auto into = [&](auto value) {
    return registerBytes == 8 ? between(value, std::uint64_t{}) : between(value, std::uint32_t{});
  };
  if (type.ends_with("32")) return into(std::uint32_t{});
  if (type.starts_with('s')) return nullptr;
  return type.ends_with("16") ? into(std::uint16_t{}) : into(std::uint8_t{});
}

}  // namespace

Execute memoryAccessOf(const Opcode& opcode, Space space, std::size_t registerBytes) {
  if (opcode.name() == "atom") return atomicOf(opcode);
  switch (space) {
    case Space::kGlobal: return transferOf<Space::kGlobal>(opcode, registerBytes);
    case Space::kArguments: return transferOf<Space::kArguments>(opcode, registerBytes);
    case Space::kLocal: return transferOf<Space::kLocal>(opcode, registerBytes);
    case Space::kShared: return transferOf<Space::kShared>(opcode, registerBytes);
    default: return transferOf<Space::kAny>(opcode, registerBytes);
  }
}

}  // namespace ptx
