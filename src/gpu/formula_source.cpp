#include "gpu/formula_source.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <set>

#include "formula/program.h"
#include "gpu/costs.h"

namespace gb {
namespace {

// Calls the functions that the interpreter would, so that both round alike.
std::string expressionOf(const Instruction<double>& instruction, const std::string& operand, int branch,
                         std::size_t place) {
  const auto call = [](std::string_view function, const auto&... arguments) {
    return fmt::format("{}({})", function, fmt::join(std::array{fmt::to_string(arguments)...}, ", "));
  };
  switch (instruction.opcode) {
    case kOpLoad: return operand;
    case kOpAdd: return call("add", "value", operand);
    case kOpSubtract: return call("subtract", "value", operand);
    case kOpSubtractFrom: return call("subtract", operand, "value");
    case kOpMultiply: return call("multiply", "value", operand);
    case kOpDivide: return call("divide", "value", operand);
    case kOpDivideInto: return call("divide", operand, "value");
    case kOpPower: return call("power", "value", operand, branch, "angleOfC");
    case kOpExponentOf: return call("power", operand, "value", branch, "angleOfC");
    case kOpSquareAdd: return call("squareAdd", "value", operand);
    case kOpCoefficientPower:
      return call("coefficientPower", "value", operand,
                  fmt::format("GB_AT(job.setup.dynamics, code, {}).argument", place), branch, "angleOfC");
    case kOpWholePower: return call("wholePower", "value", instruction.argument);
    case kOpNegate: return "negate(value)";
    case kOpConj: return "conjugate(value)";
    case kOpAbs: return "modulus(value)";
    case kOpAbsOfReal: return "realComplex(abs(value.re))";
    case kOpRe: return "realComplex(value.re)";
    case kOpIm: return "realComplex(value.im)";
    case kOpExp: return "complexExp(value)";
    case kOpLog: return "complexLog(value)";
    case kOpSqrt: return "complexSqrt(value)";
    case kOpAsin:
    case kOpAcos:
    case kOpAtan: return call("inverseTrigonometric", instruction.opcode, "value");
    default: return call("trigonometric", instruction.opcode, "value");
  }
}

// Goes through the instructions in the order of OrbitPlan::instructions().
class ProgramWriter {
 public:
  explicit ProgramWriter(Branch branch) : branch_(static_cast<int>(branch)) {}

  std::string function(std::string_view name, std::span<const Instruction<double>> program) {
    std::string text = fmt::format(
        "GB_METHOD Complex {}(Complex z, Complex c, Real angleOfC) {{\n  Complex value = z;\n", name);
    std::set<int> spares;
    for (const Instruction<double>& instruction : program) {
      if (instruction.opcode == kOpStore) {
        const bool isNew = spares.insert(instruction.argument).second;
        text += fmt::format("  {}spare{} = value;\n", isNew ? "Complex " : "", instruction.argument);
      } else {
        text += fmt::format("  value = {};\n",
                            expressionOf(instruction, takeOperand(instruction), branch_, place_));
      }
      ++place_;
    }
    return text + "  return value;\n}\n";
  }

 private:
  std::string takeOperand(const Instruction<double>& instruction) {
    if (hasConstant(instruction)) {
      return constants_ < kQuickConstants
                 ? fmt::format("fromPair(job.setup.dynamics.constants[{}])", constants_++)
                 : fmt::format("fromPair(GB_AT(job.setup.dynamics, code, {}).constant)", place_);
    }
    switch (instruction.argument) {
      case kSlotZ: return "z";
      case kSlotW: return "conjugate(z)";
      case kSlotC: return "c";
      default: return fmt::format("spare{}", instruction.argument);
    }
  }

  int branch_;
  std::size_t place_ = 0;
  int constants_ = 0;
};

}  // namespace

std::string formulaSource(std::span<const Instruction<double>> step,
                          std::span<const Instruction<double>> start, Branch branch) {
  // A kernel has several copies of each.
  constexpr int kMostCost = 2000;
  if (programCost(step, false) + programCost(start, false) > kMostCost) return "";
  ProgramWriter writer(branch);
  std::string text = writer.function("compiledStep", step);
  text += writer.function("compiledStart", start);
  return text + R"(
GB_METHOD Complex programStep(Complex z, GB_IN(Drive) drive) { return compiledStep(z, drive.term, drive.angleOfC); }
GB_METHOD Complex programStart(Complex c) { return compiledStart(c, c, angleForBranch(job.setup.dynamics, c)); }
)";
}

}  // namespace gb
