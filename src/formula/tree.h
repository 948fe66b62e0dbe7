// A formula as a tree.
#pragma once

#include <array>
#include <complex>
#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace gb {

using Complex = std::complex<double>;
using Coefficients = std::map<std::string, Complex, std::less<>>;

// Where the cut of a non-integer power lies.
enum class Branch : std::uint8_t { kPrincipal, kExponent, kArgC };

enum class Op : std::uint8_t {
  // No operands.
  kNumber,
  kCoefficient,
  kZ,
  kW,
  kC,
  kPrevious,
  // Two.
  kAdd,
  kSubtract,
  kMultiply,
  kDivide,
  kPower,
  // One.
  kNegate,
  kConj,
  kAbs,
  kRe,
  kIm,
  kExp,
  kLog,
  kSqrt,
  kSin,
  kCos,
  kTan,
  kSinh,
  kCosh,
  kTanh,
  kArg,
  kCot,
  kAsin,
  kAcos,
  kAtan,
};

struct Node {
  Op op = Op::kNumber;
  std::vector<Node> operands{};
  Complex number{};
  // Of a coefficient, or the text that a bound number was worked out from.
  std::string name{};
  // Of a number that was typed: its digits, which may be more than a double holds, and any i after them.
  std::string digits{};
  // Of a number: it was worked out from coefficients, so a slider can change it.
  bool varies = false;
};

struct Function {
  std::string_view name;
  Op op;
};

inline constexpr std::array<Function, 18> kFunctions{{
    {"conj", Op::kConj},
    {"abs", Op::kAbs},
    {"re", Op::kRe},
    {"im", Op::kIm},
    {"exp", Op::kExp},
    {"log", Op::kLog},
    {"sqrt", Op::kSqrt},
    {"sin", Op::kSin},
    {"cos", Op::kCos},
    {"tan", Op::kTan},
    {"sinh", Op::kSinh},
    {"cosh", Op::kCosh},
    {"tanh", Op::kTanh},
    {"arg", Op::kArg},
    {"cot", Op::kCot},
    {"asin", Op::kAsin},
    {"acos", Op::kAcos},
    {"atan", Op::kAtan},
}};

// Text that parses to the same tree.
std::string print(const Node& node);

// A rough measure of what a step costs.
std::int64_t nodeCount(const Node& node);

bool contains(const Node& node, Op op);

// z, w or the z before.
bool isOrbitPoint(Op op);
bool usesOrbit(const Node& node);

// False if one of those is in an exponent, or inside exp or a trigonometric or hyperbolic function.
bool hasDegree(const Node& node);

// In order of first use.
std::vector<std::string> coefficientNames(const Node& node);

}  // namespace gb
