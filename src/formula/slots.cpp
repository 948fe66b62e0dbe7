#include "formula/slots.h"

#include <algorithm>

namespace gb {
namespace {

class SlotAssigner {
 public:
  SlotAssigner(const RealGraph& graph, ValueId result, Order order) : graph_(graph) {
    visit(result);
    if (order == Order::kAsMade) std::ranges::sort(order_);
    for (int slot = 0; slot < kSlotCount; ++slot) {
      if (slot < kSlotFirstSpare) slotOf_[slot] = slot;
      if (slot >= kSlotFirstSpare) free_.insert(slot);
    }
  }

  std::optional<std::vector<Instruction<double>>> run() {
    for (const ValueId id : order_) emit(id);
    return hasRunOut_ ? std::nullopt : std::optional(code_);
  }

 private:
  [[nodiscard]] const RealGraph::Value& at(ValueId id) const { return graph_.at(id); }

  void visit(ValueId id) {
    if (uses_[id]++ > 0) return;
    if (at(id).opcode == RealGraph::kSecond) secondOf_[at(id).inputs[0]] = id;
    std::vector<ValueId> inputs = at(id).inputs;
    std::ranges::sort(inputs);
    for (const ValueId input : inputs) visit(input);
    if (at(id).opcode >= 0) order_.push_back(id);
  }

  int takeSlot() {
    hasRunOut_ = hasRunOut_ || free_.empty();
    return hasRunOut_ ? kSlotUnused : free_.extract(free_.begin()).value();
  }

  [[nodiscard]] bool isConstant(ValueId id) const { return at(id).opcode == RealGraph::kConstant; }

  static Instruction<double> blank(int opcode, int whole) {
    Instruction<double> instruction{opcode, whole, {}, {kSlotUnused, kSlotUnused}, {}};
    std::ranges::fill(instruction.inputs, kSlotUnused);
    return instruction;
  }

  // Whether a constant there has to be in a slot, as the other input of its pair is.
  [[nodiscard]] bool needsSlot(const RealGraph::Value& value, std::size_t index) const {
    return value.opcode == kOpResult ||
           (value.opcode >= kOpComplexProduct && !isConstant(value.inputs.at(index ^ 1U)));
  }

  int copyToSlot(double constant) {
    Instruction<double> copy = blank(kOpCopy, kNotWhole);
    copy.inputs[0] = kSlotConstant;
    copy.constants[0] = constant;
    copy.outputs[0] = takeSlot();
    code_.push_back(copy);
    last_ = {kNoValue, kNoValue};
    return copy.outputs[0];
  }

  [[nodiscard]] bool isInRegisters(const RealGraph::Value& value, std::size_t index) const {
    if (value.opcode < kOpComplexProduct) return value.inputs[index] == last_[0];
    const std::size_t first = index / 2 * 2;
    const bool isRead = value.opcode < kOpRealExp || (first == 0 && value.opcode != kOpResult);
    return isRead && value.inputs[first] == last_[0] && value.inputs[first + 1] == last_[1];
  }

  void emit(ValueId id) {
    const RealGraph::Value& value = at(id);
    Instruction<double> instruction = blank(value.opcode, value.whole);
    std::vector<int> spent;
    for (std::size_t index = 0; index < value.inputs.size(); ++index) {
      if (!isConstant(value.inputs[index])) continue;
      instruction.constants[index] = at(value.inputs[index]).constant.value;
      instruction.inputs[index] = needsSlot(value, index)
                                      ? spent.emplace_back(copyToSlot(instruction.constants[index]))
                                      : kSlotConstant;
    }
    for (std::size_t index = 0; index < value.inputs.size(); ++index) {
      const ValueId input = value.inputs[index];
      if (isConstant(input)) continue;
      instruction.inputs[index] = isInRegisters(value, index) ? kSlotLast : slotOf_.at(input);
      if (instruction.inputs[index] != kSlotLast) readFromSlots_.insert(input);
      if (--uses_[input] == 0 && input >= kSlotFirstSpare) spent.push_back(slotOf_.at(input));
    }
    // What only this instruction reads, and from registers, need not be stored.
    for (std::size_t which = 0; which < last_.size(); ++which) {
      if (last_.at(which) != kNoValue && uses_[last_.at(which)] == 0 &&
          !readFromSlots_.contains(last_.at(which)))
        code_.back().outputs[which] = kSlotUnused;
    }
    free_.insert(spent.begin(), spent.end());
    last_ = {id, kNoValue};
    if (secondOf_.contains(id)) {
      last_[1] = secondOf_[id];
      instruction.outputs[1] = slotOf_[last_[1]] = takeSlot();
      --uses_[id];
    }
    if (value.opcode != kOpResult && uses_[id] > 0) instruction.outputs[0] = slotOf_[id] = takeSlot();
    code_.push_back(instruction);
  }

  const RealGraph& graph_;
  std::vector<ValueId> order_;
  std::map<ValueId, std::ptrdiff_t> uses_;
  std::map<ValueId, ValueId> secondOf_;
  std::map<ValueId, int> slotOf_;
  std::set<int> free_;
  std::vector<Instruction<double>> code_;
  // What the last instruction has left in registers.
  std::array<ValueId, 2> last_{kNoValue, kNoValue};
  std::set<ValueId> readFromSlots_;
  bool hasRunOut_ = false;
};

}  // namespace

std::optional<std::vector<Instruction<double>>> assignSlots(const RealGraph& graph, ValueId result,
                                                            Order order) {
  return SlotAssigner(graph, result, order).run();
}

}  // namespace gb
