#include "formula/names.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <numbers>

#include "base/text.h"

namespace gb {
namespace {

constexpr std::array<Function, 10> kOtherNames{{{"ln", Op::kLog},
                                                {"cabs", Op::kAbs},
                                                {"real", Op::kRe},
                                                {"imag", Op::kIm},
                                                {"sqr", Op::kPower},
                                                {"pow", Op::kPower},
                                                {"cotan", Op::kCot},
                                                {"arcsin", Op::kAsin},
                                                {"arccos", Op::kAcos},
                                                {"arctan", Op::kAtan}}};

// Functions that we lack, and how to write them.
constexpr std::array<std::pair<std::string_view, std::string_view>, 16> kWrittenOut{
    {{"sec", "1/cos(z)"},
     {"csc", "1/sin(z)"},
     {"sech", "1/cosh(z)"},
     {"csch", "1/sinh(z)"},
     {"coth", "1/tanh(z)"},
     {"cotanh", "1/tanh(z)"},
     {"asinh", "-i*asin(i*z)"},
     {"acosh", "log(z + sqrt(z+1)*sqrt(z-1))"},
     {"atanh", "-i*atan(i*z)"},
     {"log10", "log(z)/log(10)"},
     {"log2", "log(z)/log(2)"},
     {"cbrt", "z^(1/3)"},
     {"flip", "i*conj(z)"},
     {"recip", "1/z"},
     {"sinc", "sin(z)/z"},
     {"atan2", "arg(x + i*y)"}}};

}  // namespace

std::optional<Node> builtInName(std::string_view name) {
  if (name == "z" || name == "Z") return Node{.op = Op::kZ};
  if (name == "w" || name == "W") return Node{.op = Op::kW};
  if (name == "c" || name == "C") return Node{.op = Op::kC};
  if (name == kPreviousPoint) return Node{.op = Op::kPrevious};
  if (name == "i") return Node{.number = {0, 1}};
  if (name == "pi" || name == "π") return Node{.number = std::numbers::pi};
  return std::nullopt;
}

std::optional<Node> usualMeaning(std::string_view name) {
  if (name == "e") return Node{.number = std::numbers::e};
  const std::string lower = lowerCase(name);
  if (lower == "z_n" || lower == "w_n") return builtInName(name.substr(0, 1));
  if (lower == "previous") return builtInName(kPreviousPoint);
  return lower == "pixel" ? builtInName("c") : std::nullopt;
}

std::optional<Op> functionNamed(std::string_view name) {
  const std::string lower = lowerCase(name);
  if (const auto own = std::ranges::find(kFunctions, lower, &Function::name); own != kFunctions.end())
    return own->op;
  const auto other = std::ranges::find(kOtherNames, lower, &Function::name);
  return other == kOtherNames.end() ? std::nullopt : std::optional(other->op);
}

bool isReservedFunction(std::string_view name) {
  const auto found = std::ranges::find(kFunctions, name, &Function::name);
  return found != kFunctions.end() && found->op <= Op::kTanh;
}

std::string hintForFunction(std::string_view name, const NameTest& isKnown) {
  if (isKnown(name) || name.size() == 1) return "; to multiply, write " + quote(std::string(name) + "*(");
  for (const auto& [lacking, written] : kWrittenOut) {
    if (lowerCase(name) == lacking) return fmt::format("; write it as {}", written);
  }
  for (std::size_t length = 1; length < name.size(); ++length) {
    if (isKnown(name.substr(0, length)) &&
        (functionNamed(name.substr(length)) || isKnown(name.substr(length))))
      return fmt::format("; did you mean '{}*{}{}('?", name.substr(0, length), name.substr(length),
                         functionNamed(name.substr(length)) ? "" : "*");
  }
  std::vector<std::string> names;
  names.reserve(kFunctions.size());
  for (const Function& function : kFunctions) names.emplace_back(function.name);
  const std::string hint = suggestion(name, names);
  return hint.empty() ? fmt::format("; the functions are {}", fmt::join(names, " ")) : hint;
}

std::string withOperators(std::string_view name, const NameTest& isKnown) {
  if (lowerCase(name) == "zn") return "z_n";
  if (name == "I" || name == "J") return "i";
  if (const std::string_view front = name.substr(0, name.size() - 1);
      functionNamed(front) && isKnown(name.substr(front.size())))
    return fmt::format("{}({})", front, name.back());
  std::string meant;
  bool areAllKnown = true;
  for (std::string_view rest = name; !rest.empty();) {
    // z0 and z1 are points of an orbit, and no powers.
    if (rest.find_first_not_of("0123456789") == std::string_view::npos)
      return areAllKnown && rest != "0" && rest != "1" ? meant + "^" + std::string(rest) : "";
    std::size_t length = rest.size();
    while (length > 1 && !isKnown(rest.substr(0, length))) --length;
    // Only a factor in front may be a coefficient that is still to come.
    if (!isKnown(rest.substr(0, length)) && (!meant.empty() || name.size() > 2)) return "";
    areAllKnown = areAllKnown && isKnown(rest.substr(0, length));
    meant += (meant.empty() ? "" : "*") + std::string(rest.substr(0, length));
    rest.remove_prefix(length);
  }
  // One byte of a Greek letter is no factor.
  return meant != name && static_cast<unsigned char>(name.front()) < 0x80U ? meant : "";
}

}  // namespace gb
