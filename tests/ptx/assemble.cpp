#include <cctype>
#include <utility>

#include "ptx/kernel.h"

namespace ptx {
namespace {

std::size_t sizeOfType(std::string_view type) { return std::stoul(std::string(type.substr(1))) / 8; }

// Floats are written as their bits, after 0f or 0d.
std::uint64_t bitsOf(std::string_view word) {
  const bool isFloat = word.starts_with("0f") || word.starts_with("0d");
  return std::stoull(std::string(word.substr(isFloat ? 2 : 0)), nullptr, isFloat ? 16 : 0);
}

struct Variable {
  Space space;
  std::size_t offset;
};

// The names of one function, in one of the places where it is called.
struct Scope {
  std::map<std::string_view, Variable> variables{};
  // By the common start of their names.
  std::map<std::string_view, std::size_t> registerBytes{};
  std::map<std::string_view, Register> registers{};
};

class Assembler {
 public:
  explicit Assembler(const Module& module) : module_(module) {
    kernel_.firstRegisters.resize(registerOf(Given::kCount));
  }

  Kernel assemble(std::string_view entry) {
    const Function function = module_.function(entry);
    if (function.parameters.size() != 1) throw Fault("a kernel must have one parameter");
    kernel_.argumentBytes = function.parameters.front().bytes;
    addBody(function, {.variables = {{function.parameters.front().name, {Space::kArguments, 0}}}});
    findRejoins(kernel_.ops);
    return std::move(kernel_);
  }

 private:
  void addBody(const Function& function, Scope scope) {
    std::map<std::string_view, std::size_t> labels;
    std::vector<std::pair<std::size_t, std::string_view>> branches;
    for (const Statement& statement : function.body) {
      if (statement.opcode.empty()) {
        labels[statement.name] = kernel_.ops.size();
      } else if (statement.opcode.starts_with('.')) {
        declare(statement, scope);
      } else if (statement.opcode.starts_with("bra") || statement.opcode == "ret") {
        branches.emplace_back(kernel_.ops.size(),
                              statement.operands.empty() ? "" : statement.operands[0].words[0]);
        add(statement, scope, {}, costOf(Opcode(statement.opcode)));
      } else {
        addInstruction(statement, scope);
      }
    }
    labels[""] = kernel_.ops.size();
    for (const auto& [place, label] : branches)
      kernel_.ops[place].target = static_cast<std::uint32_t>(labels.at(label));
  }

  void declare(const Statement& variable, Scope& scope) {
    constexpr std::size_t kAlignment = 16;
    if (variable.opcode == ".reg") {
      scope.registerBytes[variable.name] = variable.bytes;
      return;
    }
    // The parameters of calls lie in local memory too.
    const bool isShared = variable.opcode == ".shared";
    std::size_t& used = isShared ? kernel_.sharedBytes : kernel_.localBytes;
    scope.variables.insert_or_assign(variable.name,
                                     Variable{isShared ? Space::kShared : Space::kLocal, used});
    used += (variable.bytes + kAlignment - 1) / kAlignment * kAlignment;
  }

  void addCall(const Statement& call, const Scope& scope) {
    if (!call.guard.empty()) throw Fault("a call with a guard");
    std::vector<std::string_view> passed;
    Function callee;
    for (const Operand& operand : call.operands) {
      for (const std::string_view word : operand.words) {
        if (module_.has(word)) callee = module_.function(word);
        if (!module_.has(word)) passed.push_back(word);
      }
    }
    if (callee.parameters.size() != passed.size()) throw Fault("a call of an unknown function");
    Scope inner;
    for (std::size_t index = 0; index < passed.size(); ++index)
      inner.variables.emplace(callee.parameters[index].name, scope.variables.at(passed[index]));
    addBody(callee, std::move(inner));
  }

  void addInstruction(const Statement& statement, Scope& scope) {
    const Opcode opcode(statement.opcode);
    if (opcode.name() == "call") return addCall(statement, scope);
    if (opcode.isOneOf({"ld", "st", "atom"})) return addAccess(statement, opcode, scope);
    if (opcode.name() == "mov" && scope.variables.contains(statement.operands[1].words[0]))
      return addAddressOf(statement, scope);
    Op op;
    if (opcode.isOneOf({"vote", "shfl", "bar"})) {
      op.execute = collectiveOf(opcode);
    } else if (statement.operands[0].words.size() == 2 || statement.operands[1].words.size() == 2) {
      if (statement.opcode == "mov.b64")
        op.execute = statement.operands[0].words.size() == 2 ? unpacking() : packing();
    } else {
      op.execute = opcode.name() == "cvt" ? conversionOf(opcode) : arithmeticOf(opcode);
    }
    std::size_t count = 0;
    for (const Operand& operand : statement.operands) {
      for (const std::string_view word : operand.words) {
        op.operands.at(count) = registerFor(word, scope, constantBytes(opcode, count));
        ++count;
      }
    }
    // A conversion may read only the low part of a register.
    if (opcode.name() == "cvt" && !opcode.type().ends_with("64") &&
        statement.operands[1].words[0].starts_with('%') &&
        declaredBytes(statement.operands[1].words[0], scope) == 8)
      op.operands[1] = lowHalfOf(op.operands[1], statement, scope);
    addKnown(statement, scope, op, costOf(opcode));
  }

  Register lowHalfOf(Register wide, const Statement& statement, Scope& scope) {
    const Register low = newRegister(4);
    add(statement, scope, {conversionOf(Opcode("cvt.u32.u64")), {low, wide}}, {});
    return low;
  }

  // 0 for a predicate.
  static std::size_t constantBytes(const Opcode& opcode, std::size_t operand) {
    if (opcode.type() == "pred" || (opcode.name() == "vote" && operand == 1) ||
        (opcode.name() == "selp" && operand == 3))
      return 0;
    if ((opcode.isOneOf({"shl", "shr"}) && operand == 2) || (opcode.name() == "bfi" && operand > 2)) return 4;
    return opcode.type().ends_with("64") || (opcode.has("wide") && operand == 3) ? 8 : 4;
  }

  void addAddressOf(const Statement& statement, Scope& scope) {
    const Variable variable = scope.variables.at(statement.operands[1].words[0]);
    const std::size_t bytes = declaredBytes(statement.operands[0].words[0], scope);
    addKnown(statement, scope,
             {.execute = arithmeticOf(Opcode(bytes == 4 ? "add.u32" : "add.u64")),
              .operands = {registerFor(statement.operands[0].words[0], scope, bytes), baseOf(variable),
                           constant(variable.offset, bytes)}},
             {});
  }

  // A vector is moved one part at a time, at the cost of one.
  void addAccess(const Statement& statement, const Opcode& opcode, Scope& scope) {
    const bool isStore = opcode.name() == "st";
    const Operand& address = statement.operands[isStore ? 0 : 1];
    const std::size_t bytes = sizeOfType(opcode.type());
    Op op{.offset = static_cast<std::int32_t>(address.offset)};
    Space space = spaceOf(opcode);
    if (const auto variable = scope.variables.find(address.words[0]); variable != scope.variables.end()) {
      space = variable->second.space;
      op.operands[0] = baseOf(variable->second);
      op.offset += static_cast<std::int32_t>(variable->second.offset);
    } else {
      op.operands[0] = registerFor(address.words[0], scope, 8);
      // NVRTC keeps even a shared address in 64 bits.
      if (space == Space::kShared && declaredBytes(address.words[0], scope) == 8)
        op.operands[0] = lowHalfOf(op.operands[0], statement, scope);
    }
    if (opcode.name() == "atom") op.operands[2] = registerFor(statement.operands[2].words[0], scope, bytes);
    Cost cost = costOf(opcode);
    for (const std::string_view word : statement.operands[isStore ? 1 : 0].words) {
      op.operands[1] = registerFor(word, scope, bytes);
      op.execute =
          memoryAccessOf(opcode, space, scope.registers.contains(word) ? declaredBytes(word, scope) : bytes);
      addKnown(statement, scope, op, std::exchange(cost, {}));
      op.offset += static_cast<std::int32_t>(bytes);
    }
  }

  static Space spaceOf(const Opcode& opcode) {
    if (opcode.has("global")) return Space::kGlobal;
    if (opcode.has("param")) return Space::kArguments;
    if (opcode.has("local")) return Space::kLocal;
    return opcode.has("shared") ? Space::kShared : Space::kAny;
  }

  Register baseOf(const Variable& variable) {
    if (variable.space == Space::kShared) return constant(0, 8);
    return registerOf(variable.space == Space::kLocal ? Given::kLocal : Given::kArguments);
  }

  void addKnown(const Statement& statement, Scope& scope, const Op& op, Cost cost) {
    if (op.execute == nullptr)
      throw Fault("the interpreter lacks the instruction " + std::string(statement.opcode));
    add(statement, scope, op, cost);
  }

  void add(const Statement& statement, Scope& scope, Op op, Cost cost) {
    op.guard = statement.guard.empty() ? registerOf(Given::kTrue) : registerFor(statement.guard, scope, 0);
    op.guardFlip = statement.isGuardNegated ? kAllLanes : 0;
    op.cycles = cost.latency;
    kernel_.ops.push_back(op);
    kernel_.costs.push_back(cost);
    kernel_.places.push_back(module_.placeOf(statement));
  }

  static std::size_t declaredBytes(std::string_view word, const Scope& scope) {
    for (const std::string_view name : {word, word.substr(0, word.find_last_not_of("0123456789") + 1)}) {
      if (scope.registerBytes.contains(name)) return scope.registerBytes.at(name);
    }
    throw Fault("the interpreter lacks the operand " + std::string(word));
  }

  Register registerFor(std::string_view word, Scope& scope, std::size_t bytesIfConstant) {
    static const std::map<std::string_view, Given> special{{"%tid.x", Given::kThread},
                                                           {"%ntid.x", Given::kBlockSize},
                                                           {"%ctaid.x", Given::kBlockColumn},
                                                           {"%ctaid.y", Given::kBlockRow},
                                                           {"%nctaid.x", Given::kColumns}};
    if (special.contains(word)) return registerOf(special.at(word));
    if (word.starts_with('-') || std::isdigit(static_cast<unsigned char>(word.front())) != 0)
      return constant(bitsOf(word), bytesIfConstant);
    if (!scope.registers.contains(word)) {
      const Register place = newRegister(declaredBytes(word, scope));
      scope.registers[word] = place;
    }
    return scope.registers.at(word);
  }

  Register newRegister(std::size_t bytes) {
    const std::size_t place = kernel_.firstRegisters.size();
    // A predicate needs less, but the rows stay aligned for the host's vectors.
    kernel_.firstRegisters.resize(place + kLanes * (bytes == 0 ? 1 : std::max<std::size_t>(bytes, 4)));
    return static_cast<Register>(place);
  }

  Register constant(std::uint64_t bits, std::size_t bytes) {
    const auto [known, isNew] = constants_.try_emplace({bits, bytes}, 0);
    if (!isNew) return known->second;
    known->second = newRegister(bytes);
    const Warp first{kernel_.firstRegisters.data(), nullptr, {}, {}, {}};
    if (bytes == 0) first.predicate(known->second) = bits != 0 ? kAllLanes : 0;
    if (bytes == 8) first.row<std::uint64_t>(known->second).fill(bits);
    if (bytes % 8 != 0) first.row<std::uint32_t>(known->second).fill(static_cast<std::uint32_t>(bits));
    return known->second;
  }

  const Module& module_;
  Kernel kernel_;
  std::map<std::pair<std::uint64_t, std::size_t>, Register> constants_;
};

}  // namespace

Kernel assemble(const Module& module, std::string_view entry) { return Assembler(module).assemble(entry); }

}  // namespace ptx
