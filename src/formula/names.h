// What the names in a formula mean.
#pragma once

#include <optional>

#include "formula/tree.h"

namespace gb {

// The token of the z before, which no coefficient can be named.
inline constexpr std::string_view kPreviousPoint = "z_{n-1}";

// z, w, c, i, pi and that.
std::optional<Node> builtInName(std::string_view name);
// z_n, previous, pixel and e, which give way to a coefficient of that name.
std::optional<Node> usualMeaning(std::string_view name);

// By any of its names, in any case. pow and sqr are kPower.
std::optional<Op> functionNamed(std::string_view name);
// Whether the name can only be a function's. The others stay free for coefficients, as stored scenes need.
bool isReservedFunction(std::string_view name);

// These end a message with the likely fix. `isKnown` tells the names that have a value.
using NameTest = std::function<bool(std::string_view)>;
std::string hintForFunction(std::string_view name, const NameTest& isKnown);
// What a name such as "pw", "z2" or "sinz" was meant to be, or nothing.
std::string withOperators(std::string_view name, const NameTest& isKnown);

}  // namespace gb
