// What each instruction does. They return null for one that they do not know.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

#include "ptx/warp.h"

namespace ptx {

// Such as "ld.global.v2.f32", cut at its dots.
class Opcode {
 public:
  explicit Opcode(std::string_view text) {
    for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
      end = std::min(text.find('.', at), text.size());
      parts_.push_back(text.substr(at, end - at));
    }
  }

  [[nodiscard]] std::string_view name() const { return parts_.front(); }
  [[nodiscard]] std::string_view part(std::size_t index) const { return parts_.at(index); }
  // Of the sources.
  [[nodiscard]] std::string_view type() const { return parts_.back(); }
  // Of a conversion's result.
  [[nodiscard]] std::string_view resultType() const { return parts_.at(parts_.size() - 2); }
  [[nodiscard]] bool has(std::string_view part) const { return std::ranges::count(parts_, part) > 0; }
  [[nodiscard]] bool isOneOf(std::initializer_list<std::string_view> names) const {
    return std::ranges::count(names, name()) > 0;
  }

 private:
  std::vector<std::string_view> parts_;
};

// Calls `choose(Value{})` for the C++ type of a PTX type.
template <class Choose>
Execute withType(std::string_view type, const Choose& choose) {
  if (type == "f32") return choose(float{});
  if (type == "f64") return choose(double{});
  if (type == "s16") return choose(std::int16_t{});
  if (type == "s32") return choose(std::int32_t{});
  if (type == "s64") return choose(std::int64_t{});
  if (type.ends_with("16")) return choose(std::uint16_t{});
  if (type.ends_with("32")) return choose(std::uint32_t{});
  return type.ends_with("64") ? choose(std::uint64_t{}) : nullptr;
}

// Those that change only their own lane's registers.
Execute arithmeticOf(const Opcode& opcode);
Execute conversionOf(const Opcode& opcode);
// Between two registers of 32 bits and one of 64.
Execute packing();
Execute unpacking();

// Votes, shuffles and barriers. All lanes must reach them together.
Execute collectiveOf(const Opcode& opcode);

enum class Space : std::uint8_t { kAny, kGlobal, kArguments, kLocal, kShared };

// Loads and stores of one value, with a register of `registerBytes`, and atomics. Each checks its address.
Execute memoryAccessOf(const Opcode& opcode, Space space, std::size_t registerBytes);

}  // namespace ptx
