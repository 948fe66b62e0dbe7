#include <bit>
#include <cmath>
#include <functional>
#include <limits>

#include "ptx/instructions.h"

namespace ptx {
namespace {

using Word = std::uint32_t;

template <class Result, class Function, class... Sources, std::size_t... kIndices>
void runOnEachLane(const Op& op, const Warp& warp, Mask lanes, std::index_sequence<kIndices...> /*indices*/) {
  Row<Result> results;
  for (unsigned lane = 0; lane < kLanes; ++lane)
    results[lane] = static_cast<Result>(
        Function{}(static_cast<Sources>(warp.row<Sources>(op.operands[kIndices + 1])[lane])...));
  warp.write(op.operands[0], results, lanes);
}

// Lanes that are switched off compute too, from any values, so the function must be defined for all.
template <class Result, class... Sources, class Function>
Execute onEachLane(Function /*function*/) {
  return [](const Op& op, const Warp& warp, Mask lanes) {
    runOnEachLane<Result, Function, Sources...>(op, warp, lanes, std::index_sequence_for<Sources...>{});
  };
}

template <class Value, class Test>
Execute comparing(Test /*test*/) {
  return [](const Op& op, const Warp& warp, Mask lanes) {
    const Row<Value>& left = warp.row<Value>(op.operands[1]);
    const Row<Value>& right = warp.row<Value>(op.operands[2]);
    Mask bits = 0;
    for (unsigned lane = 0; lane < kLanes; ++lane)
      bits |= Mask{Test{}(static_cast<Value>(left[lane]), static_cast<Value>(right[lane]))} << lane;
    warp.writePredicate(op.operands[0], bits, lanes);
  };
}

template <class T>
Execute comparisonOf(std::string_view how) {
  if (how == "eq") return comparing<T>(std::equal_to{});
  if (how == "lt") return comparing<T>(std::less{});
  if (how == "le") return comparing<T>(std::less_equal{});
  if (how == "gt") return comparing<T>(std::greater{});
  if (how == "ge") return comparing<T>(std::greater_equal{});
  if (how == "ne") return comparing<T>([](T a, T b) { return (a < b) != (a > b); });
  if constexpr (std::is_floating_point_v<T>) {
    if (how == "equ") return comparing<T>([](T a, T b) { return (a < b) == (a > b); });
    if (how == "neu") return comparing<T>(std::not_equal_to{});
    if (how == "ltu") return comparing<T>([](T a, T b) { return !(a >= b); });
    if (how == "leu") return comparing<T>([](T a, T b) { return !(a > b); });
    if (how == "gtu") return comparing<T>([](T a, T b) { return !(a <= b); });
    if (how == "geu") return comparing<T>([](T a, T b) { return !(a < b); });
    if (how == "nan") return comparing<T>([](T a, T b) { return std::isunordered(a, b); });
    if (how == "num") return comparing<T>([](T a, T b) { return !std::isunordered(a, b); });
  }
  return nullptr;
}

template <class T>
Execute floatingOf(const Opcode& opcode) {
  const std::string_view name = opcode.name();
  // Only what IEEE 754 defines, so that the results are a card's.
  if (opcode.has("approx") || opcode.has("ftz") || opcode.has("sat") || opcode.has("rz")) return nullptr;
  if (name == "add") return onEachLane<T, T, T>(std::plus{});
  if (name == "sub") return onEachLane<T, T, T>(std::minus{});
  if (name == "mul") return onEachLane<T, T, T>(std::multiplies{});
  if (name == "div") return onEachLane<T, T, T>(std::divides{});
  if (name == "fma") return onEachLane<T, T, T, T>([](T a, T b, T c) { return std::fma(a, b, c); });
  if (name == "neg") return onEachLane<T, T>(std::negate{});
  if (name == "abs") return onEachLane<T, T>([](T a) { return std::fabs(a); });
  if (name == "rcp") return onEachLane<T, T>([](T a) { return 1 / a; });
  if (name == "sqrt") return onEachLane<T, T>([](T a) { return std::sqrt(a); });
  if (name == "min") return onEachLane<T, T, T>([](T a, T b) { return a < b || std::isnan(b) ? a : b; });
  if (name == "max") return onEachLane<T, T, T>([](T a, T b) { return a > b || std::isnan(b) ? a : b; });
  return nullptr;
}

// U is T without its sign, so that sums and products wrap.
template <class T, class U>
Execute productOf(const Opcode& opcode) {
  using Wider = std::conditional_t<sizeof(T) == 2, Word, std::uint64_t>;
  const bool adds = opcode.name() == "mad";
  if (opcode.has("lo") && adds) return onEachLane<U, U, U, U>([](U a, U b, U c) { return 1U * a * b + c; });
  if (opcode.has("lo")) return onEachLane<U, U, U>([](U a, U b) { return 1U * a * b; });
  if (sizeof(T) == 8) return nullptr;
  if (opcode.has("wide") && adds)
    return onEachLane<Wider, T, T, Wider>([](T a, T b, Wider c) { return Wider(a) * Wider(b) + c; });
  if (opcode.has("wide")) return onEachLane<Wider, T, T>([](T a, T b) { return Wider(a) * Wider(b); });
  return adds ? nullptr
              : onEachLane<U, T, T>([](T a, T b) { return Wider(a) * Wider(b) >> 4 * sizeof(Wider); });
}

template <class T, class U>
Execute bitwiseOf(std::string_view name) {
  static constexpr Word kBits = 8 * sizeof(T);
  if (name == "and") return onEachLane<U, U, U>(std::bit_and{});
  if (name == "or") return onEachLane<U, U, U>(std::bit_or{});
  if (name == "xor") return onEachLane<U, U, U>(std::bit_xor{});
  if (name == "not") return onEachLane<U, U>(std::bit_not{});
  if (name == "shl")
    return onEachLane<U, U, Word>([](U a, Word by) { return by < kBits ? 1U * a << by : 0; });
  if (name == "shr")
    return onEachLane<U, T, Word>(
        [](T a, Word by) { return a >> std::min(by, kBits - 1) >> (by < kBits ? 0 : 1); });
  if (name == "popc") return onEachLane<Word, U>([](U a) { return std::popcount(a); });
  if (name == "brev") {
    return onEachLane<Word, U>([](U a) {
      U reversed = 0;
      for (std::size_t bit = 0; bit < 8 * sizeof(U); ++bit, a >>= 1U) reversed = reversed << 1U | (a & 1U);
      return reversed;
    });
  }
  if (name == "clz") return onEachLane<Word, U>([](U a) { return std::countl_zero(a); });
  if (name == "bfi") {
    return onEachLane<U, U, U, Word, Word>([](U field, U into, Word at, Word length) {
      const U chosen = static_cast<U>(((U{1} << length % kBits) - 1U) << at % kBits);
      return (into & ~chosen) | (1U * field << at % kBits & chosen);
    });
  }
  return nullptr;
}

template <class T>
Execute integerOf(const Opcode& opcode) {
  using U = std::make_unsigned_t<T>;
  const std::string_view name = opcode.name();
  if (opcode.isOneOf({"mul", "mad"})) return productOf<T, U>(opcode);
  if (opcode.has("cc") || opcode.has("sat")) return nullptr;
  if (name == "add") return onEachLane<U, U, U>(std::plus{});
  if (name == "sub") return onEachLane<U, U, U>(std::minus{});
  if (name == "neg") return onEachLane<U, U>(std::negate{});
  if (name == "abs") return onEachLane<U, T>([](T a) { return a > 0 ? U(a) : U(0U - U(a)); });
  if (name == "min") return onEachLane<U, T, T>([](T a, T b) { return std::min(a, b); });
  if (name == "max") return onEachLane<U, T, T>([](T a, T b) { return std::max(a, b); });
  static constexpr auto kTraps = [](T a, T b) {
    return b == 0 || (std::is_signed_v<T> && a == std::numeric_limits<T>::min() && b == T(-1));
  };
  if (name == "div") return onEachLane<U, T, T>([](T a, T b) { return kTraps(a, b) ? a : a / b; });
  if (name == "rem") return onEachLane<U, T, T>([](T a, T b) { return kTraps(a, b) ? 0 : a % b; });
  return bitwiseOf<T, U>(name);
}

template <class Combine>
Execute onPredicates(Combine /*combine*/) {
  return [](const Op& op, const Warp& warp, Mask lanes) {
    warp.writePredicate(op.operands[0],
                        Combine{}(warp.predicate(op.operands[1]), warp.predicate(op.operands[2])), lanes);
  };
}

Execute logicOf(std::string_view name) {
  if (name == "and") return onPredicates(std::bit_and{});
  if (name == "or") return onPredicates(std::bit_or{});
  if (name == "xor") return onPredicates(std::bit_xor{});
  if (name == "not") return onPredicates([](Mask a, Mask /*unused*/) { return ~a; });
  return name == "mov" ? onPredicates([](Mask a, Mask /*unused*/) { return a; }) : nullptr;
}

template <class Bits>
void runSelect(const Op& op, const Warp& warp, Mask lanes) {
  const Mask chosen = warp.predicate(op.operands[3]);
  Row<Bits> results;
  for (unsigned lane = 0; lane < kLanes; ++lane) {
    const Bits yes = warp.row<Bits>(op.operands[1])[lane];
    const Bits no = warp.row<Bits>(op.operands[2])[lane];
    results[lane] = (chosen & 1U << lane) != 0 ? yes : no;
  }
  warp.write(op.operands[0], results, lanes);
}

template <class Bits>
void runMove(const Op& op, const Warp& warp, Mask lanes) {
  warp.write(op.operands[0], warp.row<Bits>(op.operands[1]), lanes);
}

template <class To, class From>
To saturated(From value) {
  constexpr auto kLeast = static_cast<From>(std::numeric_limits<To>::min());
  constexpr auto kBeyond = 2 * static_cast<From>(To{1} << (std::numeric_limits<To>::digits - 1));
  if (value >= kBeyond) return std::numeric_limits<To>::max();
  return std::isnan(value) ? 0 : static_cast<To>(std::max(value, kLeast));
}

template <class To, class From>
Execute converting(const Opcode& opcode) {
  if constexpr (std::is_integral_v<From>) {
    return onEachLane<To, From>([](From a) { return a; });
  } else if constexpr (std::is_integral_v<To>) {
    return opcode.has("rzi") ? onEachLane<To, From>([](From a) { return saturated<To>(a); }) : nullptr;
  } else if constexpr (std::is_same_v<To, From>) {
    return opcode.has("rmi") ? onEachLane<To, From>([](From a) { return std::floor(a); }) : nullptr;
  } else {
    return onEachLane<To, From>([](From a) { return a; });
  }
}

}  // namespace

Execute arithmeticOf(const Opcode& opcode) {
  if (opcode.type() == "pred") return logicOf(opcode.name());
  const bool isWide = opcode.type().ends_with("64");
  // Local and global addresses are the host's own, and so are general ones too.
  if (opcode.isOneOf({"mov", "cvta"}) && !opcode.has("shared"))
    return isWide ? runMove<std::uint64_t> : runMove<Word>;
  if (opcode.name() == "selp") return isWide ? runSelect<std::uint64_t> : runSelect<Word>;
  return withType(opcode.type(), [&]<class T>(T) {
    if (opcode.name() == "setp")
      return opcode.part(2) == opcode.type() ? comparisonOf<T>(opcode.part(1)) : nullptr;
    if constexpr (std::is_floating_point_v<T>) {
      return floatingOf<T>(opcode);
    } else {
      return integerOf<T>(opcode);
    }
  });
}

Execute conversionOf(const Opcode& opcode) {
  if (opcode.type() == "s8" && opcode.resultType() == "s32")
    return onEachLane<Word, Word>([](Word byte) { return ((byte & 0xffU) ^ 0x80U) - 0x80U; });
  return withType(opcode.resultType(), [&]<class To>(To) {
    return withType(opcode.type(), [&]<class From>(From) { return converting<To, From>(opcode); });
  });
}

Execute packing() {
  return onEachLane<std::uint64_t, Word, Word>(
      [](Word low, Word high) { return std::uint64_t{high} << 32U | low; });
}

Execute unpacking() {
  return [](const Op& op, const Warp& warp, Mask lanes) {
    for (const unsigned half : {0U, 1U}) {
      Row<Word> words;
      for (unsigned lane = 0; lane < kLanes; ++lane)
        words[lane] = static_cast<Word>(warp.row<std::uint64_t>(op.operands[2])[lane] >> 32U * half);
      warp.write(op.operands[half], words, lanes);
    }
  };
}

}  // namespace ptx
