#include "formula/formula.h"

#include <algorithm>

#include "base/error.h"
#include "formula/names.h"

namespace gb {
namespace {

// False if a name has no meaning there.
bool resolveNames(Node& node, const Coefficients& coefficients, Vocabulary::Use use) {
  if (node.op == Op::kCoefficient && !coefficients.contains(node.name)) {
    const std::optional<Node> usual = usualMeaning(node.name);
    if (!usual) return false;
    node = *usual;
  }
  if (use == Vocabulary::Use::kStart && isOrbitPoint(node.op)) return false;
  return std::ranges::all_of(node.operands,
                             [&](Node& operand) { return resolveNames(operand, coefficients, use); });
}

}  // namespace

Formula::Formula(std::string text) : text_(std::move(text)) {
  try {
    tree_ = std::make_shared<const Node>(parseFormula(text_));
  } catch (const InputError&) {
    tree_ = nullptr;
  }
}

Node Formula::treeWith(const Coefficients& coefficients, Vocabulary::Use use) const {
  Node tree = tree_ ? *tree_ : Node{};
  // Only the parser can put a caret under a mistake.
  return tree_ && resolveNames(tree, coefficients, use) ? tree : parseFormula(text_, {use, &coefficients});
}

}  // namespace gb
