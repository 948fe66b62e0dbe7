#include "gpu/formula_source.h"

#include <fmt/format.h>

#include <array>
#include <map>

#include "gpu/costs.h"

namespace gb {
namespace {

// Goes through the instructions in the order of OrbitPlan::instructions(). It calls the functions that the
// interpreter would, so that both round alike.
class ProgramWriter {
 public:
  explicit ProgramWriter(Branch branch) : branch_(static_cast<int>(branch)) {}

  std::string function(std::string_view name, std::span<const Instruction<double>> program) {
    std::string text =
        fmt::format("GB_METHOD Complex {}(Complex z, Complex previous, Complex c, Real angleOfC) {{\n", name);
    names_ = {{kSlotUnused, "Real(0)"},
              {kSlotZ, "z.re"},
              {kSlotZ + 1, "z.im"},
              {kSlotC, "c.re"},
              {kSlotC + 1, "c.im"},
              {kSlotPrevious, "previous.re"},
              {kSlotPrevious + 1, "previous.im"}};
    for (const Instruction<double>& instruction : program) {
      text += fmt::format("  Complex value{} = {};\n", place_, expressionOf(instruction));
      last_ = {fmt::format("value{}.re", place_), fmt::format("value{}.im", place_)};
      for (std::size_t which = 0; which < last_.size(); ++which) {
        if (instruction.outputs[which] >= 0) names_[instruction.outputs[which]] = last_.at(which);
      }
      ++place_;
    }
    return text +
           fmt::format("  return {};\n}}\n", program.empty() ? "z" : fmt::format("value{}", place_ - 1));
  }

 private:
  [[nodiscard]] std::string inTable(std::string_view field) const {
    return fmt::format("GB_AT(job.setup.dynamics, code, {}).{}", place_, field);
  }

  std::string inputOf(const Instruction<double>& instruction, int which) {
    const int slot = instruction.inputs[which];
    if (slot == kSlotLast) return last_.at(instruction.opcode >= kOpComplexProduct && which % 2 == 1 ? 1 : 0);
    if (slot != kSlotConstant) return names_.at(slot);
    return constants_ < kQuickConstants ? fmt::format("job.setup.dynamics.constants[{}]", constants_++)
                                        : inTable(fmt::format("constants[{}]", which));
  }

  std::string expressionOf(const Instruction<double>& instruction) {
    const int opcode = instruction.opcode;
    std::vector<std::string> inputs;
    inputs.reserve(kMostInputs);
    for (int which = 0; which < kMostInputs; ++which) inputs.push_back(inputOf(instruction, which));
    const auto pair = [&](std::size_t first) {
      return fmt::format("complexOf({}, {})", inputs[first], inputs[first + 1]);
    };
    if (opcode < kOpComplexProduct)
      return fmt::format("realComplex(calculate({}, {}, {}, {}))", opcode, inputs[0], inputs[1], inputs[2]);
    if (opcode < kOpRealExp) {
      const std::string factors =
          fmt::format("{}, {}({})", pair(0), opcode == kOpConjugateProduct ? "conjugate" : "", pair(2));
      return instruction.inputs[4] == kSlotUnused ? fmt::format("multiply({})", factors)
                                                  : fmt::format("multiplyAdd({}, {})", factors, pair(4));
    }
    if (opcode < kOpPower) return fmt::format("callFunction({}, {})", opcode, pair(0));
    if (opcode == kOpResult) return pair(0);
    return fmt::format("anyPower({}, {}, {}, {}, angleOfC)", pair(0), pair(2),
                       opcode == kOpVaryingPower ? inTable("whole") : fmt::to_string(instruction.whole),
                       branch_);
  }

  int branch_;
  std::size_t place_ = 0;
  int constants_ = 0;
  // What each slot holds.
  std::map<int, std::string> names_;
  std::array<std::string, 2> last_;
};

}  // namespace

std::string formulaSource(std::span<const Instruction<double>> step,
                          std::span<const Instruction<double>> start, Branch branch, bool remembers) {
  // A kernel has several copies of each.
  constexpr int kMostCost = 2000;
  if (programCost(step, false) + programCost(start, false) > kMostCost) return "";
  ProgramWriter writer(branch);
  std::string text = fmt::format("GB_MEMBER_CONSTANT bool kProgramMayRemember = {};\n", remembers);
  text += writer.function("compiledStep", step);
  text += writer.function("compiledStart", start);
  return text + R"(
GB_METHOD Complex programStep(Complex z, Complex previous, GB_IN(Drive) drive) {
  return compiledStep(z, previous, drive.term, drive.angleOfC);
}
GB_METHOD Complex programStart(Complex c) { return compiledStart(c, c, c, angleForBranch(job.setup.dynamics, c)); }
)";
}

}  // namespace gb
