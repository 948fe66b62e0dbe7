#include "formula/program.h"

#include <fmt/format.h>

#include <stdexcept>

#include "formula/evaluate.h"
#include "formula/slots.h"

namespace gb {
namespace {

// A complex value.
struct Parts {
  Sum re{};
  Sum im{};
};

// A number times a power of z or of w.
struct Monomial {
  Parts factor;
  Op variable;
  int degree;
};

bool isValue(const Term& term) { return term.factor.is(1) && term.a != kNoValue && term.b == kNoValue; }

// Returns whether it was there.
bool removeValue(Sum& sum, ValueId value) {
  const auto found =
      std::ranges::find_if(sum, [&](const Term& term) { return isValue(term) && term.a == value; });
  if (found == sum.end()) return false;
  sum.erase(found);
  return true;
}

int callFor(Op op) {
  constexpr std::array<std::pair<Op, int>, 11> kCalls{{{Op::kLog, kOpLog},
                                                       {Op::kSqrt, kOpSqrt},
                                                       {Op::kSin, kOpSin},
                                                       {Op::kCos, kOpCos},
                                                       {Op::kTan, kOpTan},
                                                       {Op::kSinh, kOpSinh},
                                                       {Op::kCosh, kOpCosh},
                                                       {Op::kTanh, kOpTanh},
                                                       {Op::kAsin, kOpAsin},
                                                       {Op::kAcos, kOpAcos},
                                                       {Op::kAtan, kOpAtan}}};
  const auto found = std::ranges::find(kCalls, op, &std::pair<Op, int>::first);
  if (found == kCalls.end()) throw std::logic_error("a formula was not bound");
  return found->second;
}

class Translator {
 public:
  // A frugal one shares nothing and leaves nothing waiting, so n leaves need only about 2 log2(n) slots.
  Translator(bool isSteady, bool isFrugal) : graph_(!isFrugal), isSteady_(isSteady), isFrugal_(isFrugal) {}

  std::optional<std::vector<Instruction<double>>> programOf(const Node& node) {
    const auto [re, im] = settled(translate(node));
    const ValueId result = graph_.add({kOpResult, {graph_.valueOf(re), graph_.valueOf(im)}});
    auto code = assignSlots(graph_, result, Order::kByNeed);
    return code ? code : assignSlots(graph_, result, Order::kAsMade);
  }

 private:
  [[nodiscard]] bool varies(const Node& node) const { return node.varies && isSteady_; }

  // A whole 0 is kept, since 0 times infinity must still end an orbit.
  [[nodiscard]] Parts numberOf(Complex value, const Node& node) const {
    if (varies(node)) return {{{{value.real(), "re " + node.name}}}, {{{value.imag(), "im " + node.name}}}};
    if (value == 0.0) return {{{{0, "zero"}}}};
    const auto part = [](double x) { return x == 0 ? Sum{} : Sum{{{x}}}; };
    return {part(value.real()), part(value.imag())};
  }

  // If a complex product is a term of z, the others become its addend.
  Parts settled(const Parts& z) {
    for (const Term& term : z.re) {
      if (!isValue(term) || z.re.size() < 2) continue;
      RealGraph::Value product = graph_.at(term.a);
      if ((product.opcode != kOpComplexProduct && product.opcode != kOpConjugateProduct) ||
          product.inputs.size() > 4)
        continue;
      Parts rest = z;
      if (!removeValue(rest.re, term.a) || !removeValue(rest.im, graph_.add({RealGraph::kSecond, {term.a}})))
        continue;
      // An addend with one constant part would need an instruction of its own.
      if (rest.im.empty() && !isConstant(rest.re)) continue;
      rest = settled(rest);
      product.inputs.insert(product.inputs.end(), {graph_.valueOf(rest.re), graph_.valueOf(rest.im)});
      return outputsOf(graph_.add(product));
    }
    return {graph_.settled(z.re), graph_.settled(z.im)};
  }

  Parts outputsOf(ValueId value) { return {sumOf(value), sumOf(graph_.add({RealGraph::kSecond, {value}}))}; }
  Parts conjugated(const Parts& z) { return {z.re, graph_.negated(z.im)}; }
  Parts negated(const Parts& z) { return {graph_.negated(z.re), graph_.negated(z.im)}; }
  Parts sum(const Parts& a, const Parts& b) { return {graph_.sum(a.re, b.re), graph_.sum(a.im, b.im)}; }

  // Of settled values with no zero part, of which `a` is no constant. Their signs go to the result.
  Parts complexProduct(const Parts& a, const Parts& b) {
    const auto isNegative = [](const Sum& part) { return !isConstant(part) && part[0].factor.is(-1); };
    const auto unsignedOf = [&](const Sum& part) { return isNegative(part) ? graph_.negated(part) : part; };
    const bool isConjugate = isNegative(a.re) != isNegative(a.im);
    const bool isOtherConjugate = isNegative(b.re) != isNegative(b.im);
    const Parts first{unsignedOf(a.re), unsignedOf(a.im)};
    const Parts second{unsignedOf(b.re), unsignedOf(b.im)};
    const auto& [left, right] =
        isConjugate && !isOtherConjugate ? std::tie(second, first) : std::tie(first, second);
    Parts value;
    if (isConjugate == isOtherConjugate) {
      value = call(kOpComplexProduct, {left.re, left.im, right.re, right.im});
    } else if (left.re[0].a == right.re[0].a && left.im[0].a == right.im[0].a) {
      value = {graph_.sum(graph_.product(left.re, left.re), graph_.product(left.im, left.im))};
    } else {
      value = call(kOpConjugateProduct, {left.re, left.im, right.re, right.im});
    }
    if (isConjugate && isOtherConjugate) value = conjugated(value);
    return isNegative(a.re) != isNegative(b.re) ? negated(value) : value;
  }

  Parts product(Parts a, Parts b) {
    const auto isWhole = [](const Parts& z) { return !z.re.empty() && !z.im.empty(); };
    const auto isNumber = [](const Parts& z) { return isConstant(z.re) && isConstant(z.im); };
    if (isNumber(a) && !isNumber(b)) std::swap(a, b);
    // Each part of the other is then used twice.
    if (isWhole(b)) a = settled(a);
    if (isWhole(a)) b = settled(b);
    if (isWhole(a) && isWhole(b) && !isConstant(a.re) && !isConstant(a.im) &&
        isConstant(b.re) == isConstant(b.im))
      return complexProduct(a, b);
    return {graph_.sum(graph_.product(a.re, b.re), graph_.negated(graph_.product(a.im, b.im))),
            graph_.sum(graph_.product(a.re, b.im), graph_.product(a.im, b.re))};
  }

  Sum norm(const Parts& z) {
    const auto [re, im] = settled(z);
    return graph_.nonNegative(graph_.sum(graph_.product(re, re), graph_.product(im, im)));
  }

  Sum apply(int opcode, const Sum& x) { return sumOf(graph_.add({opcode, {graph_.valueOf(x)}})); }
  Sum quotient(const Sum& a, const Sum& b) {
    return sumOf(graph_.add({kOpDivide, {graph_.valueOf(a), graph_.valueOf(b)}}));
  }

  Parts quotient(const Parts& a, const Parts& divisor) {
    const Parts b = settled(divisor);
    if (b.im.empty() && a.im.empty()) return {quotient(a.re, b.re)};
    if (b.im.empty()) return product(a, {quotient({Term{}}, b.re)});
    return product(product(a, conjugated(b)), {quotient({Term{}}, norm(b))});
  }

  Parts wholePower(const Parts& base, int exponent) {
    if (exponent <= 1) return exponent == 1 ? base : Parts{{Term{}}};
    const Parts once = settled(base);
    const Parts root = settled(wholePower(once, exponent / 2));
    return exponent % 2 == 0 ? product(root, root) : product(product(root, root), once);
  }

  Parts call(int opcode, std::initializer_list<Sum> inputs, int whole = kNotWhole) {
    RealGraph::Value value{.opcode = opcode, .whole = whole};
    for (const Sum& input : inputs) value.inputs.push_back(graph_.valueOf(input));
    return outputsOf(graph_.add(value));
  }

  // Inputs come in pairs.
  Parts ofReal(int opcode, const Sum& x) { return call(opcode, {x, x}); }

  Parts power(const Parts& base, const Parts& exponent, const Node& itsNode) {
    const int whole = wholeExponent(itsNode).value_or(kNotWhole);
    if (!varies(itsNode) && whole >= 0 && whole != kNotWhole) return wholePower(base, whole);
    return call(varies(itsNode) ? kOpVaryingPower : kOpPower, {base.re, base.im, exponent.re, exponent.im},
                whole);
  }

  Parts exponential(const Parts& z) {
    if (z.im.empty()) return {ofReal(kOpRealExp, z.re).re};
    return z.re.empty() ? ofReal(kOpUnit, z.im) : call(kOpExp, {z.re, z.im});
  }

  Parts function(Op op, const Parts& z) {
    const bool isReal = z.im.empty();
    const bool isNonNegative = isReal && graph_.isNonNegative(z.re);
    switch (op) {
      case Op::kNegate: return negated(z);
      case Op::kConj: return conjugated(z);
      case Op::kRe: return {z.re};
      case Op::kIm: return {z.im};
      case Op::kAbs:
        return {isReal || z.re.empty() ? graph_.absolute(isReal ? z.re : z.im) : apply(kOpRealSqrt, norm(z))};
      case Op::kExp: return exponential(settled(z));
      case Op::kArg: return {function(Op::kLog, z).im};
      case Op::kCot: return quotient(Parts{{Term{}}}, function(Op::kTan, z));
      default: break;
    }
    if (op == Op::kSqrt && isNonNegative) return {apply(kOpRealSqrt, z.re)};
    if (op == Op::kCos && isReal) return {ofReal(kOpUnit, z.re).re};
    if (op == Op::kSin && isReal) return {ofReal(kOpUnit, z.re).im};
    const auto [re, im] = settled(z);
    const Parts value = call(callFor(op), {re, im});
    const bool keepsReal =
        op == Op::kTan || op == Op::kSinh || op == Op::kCosh || op == Op::kTanh || op == Op::kAtan;
    return (isReal && keepsReal) || (isNonNegative && op == Op::kLog) ? Parts{value.re} : value;
  }

  // Of a number.
  [[nodiscard]] Parts reciprocal(Node node) const {
    node.name = fmt::format("1/({})", node.name);
    return numberOf(1.0 / node.number, node);
  }

  std::optional<Monomial> monomialOf(const Node& node) {
    if (node.op == Op::kZ || node.op == Op::kW) return Monomial{{{Term{}}}, node.op, 1};
    if (node.operands.empty()) return std::nullopt;
    const Node& left = node.operands.front();
    const Node& right = node.operands.back();
    if (node.op == Op::kPower && (left.op == Op::kZ || left.op == Op::kW) && !varies(right) &&
        wholeExponent(right) > 0)
      return Monomial{{{Term{}}}, left.op, wholeExponent(right).value_or(0)};
    const bool numberLeads = node.op == Op::kMultiply && left.op == Op::kNumber;
    const bool numberFollows =
        (node.op == Op::kMultiply || node.op == Op::kDivide) && right.op == Op::kNumber;
    std::optional<Monomial> inner =
        numberLeads || numberFollows ? monomialOf(numberLeads ? right : left) : std::nullopt;
    if (inner)
      inner->factor = product(
          inner->factor, node.op == Op::kDivide ? reciprocal(right) : translate(numberLeads ? left : right));
    return inner;
  }

  struct Terms {
    // By variable and then by degree.
    std::map<Op, std::map<int, Parts, std::greater<>>> factors{};
    Parts others{};
  };

  void collect(const Node& node, bool isNegated, Terms& terms) {
    if (node.op == Op::kAdd || node.op == Op::kSubtract) {
      collect(node.operands[0], isNegated, terms);
      return collect(node.operands[1], isNegated != (node.op == Op::kSubtract), terms);
    }
    if (node.op == Op::kNegate) return collect(node.operands[0], !isNegated, terms);
    const std::optional<Monomial> monomial = monomialOf(node);
    const Parts value = monomial ? monomial->factor : translate(node);
    Parts& total = monomial ? terms.factors[monomial->variable][monomial->degree] : terms.others;
    total = sum(total, isNegated ? negated(value) : value);
  }

  // Its powers of z, and those of w, go by Horner's rule. No product is expanded, which would cost digits.
  Parts sumOfTerms(const Node& node) {
    Terms terms;
    collect(node, false, terms);
    for (const auto& [variable, factors] : terms.factors) {
      const Parts base = translate({.op = variable});
      Parts total;
      for (auto each = factors.begin(); each != factors.end(); ++each) {
        const int lower = std::next(each) == factors.end() ? 0 : std::next(each)->first;
        total = product(sum(total, each->second), wholePower(base, each->first - lower));
      }
      terms.others = sum(terms.others, total);
    }
    return terms.others;
  }

  Parts binary(const Node& node) {
    const Node& right = node.operands[1];
    // The larger side goes first, so that few values wait.
    const std::size_t first = nodeCount(node.operands[0]) >= nodeCount(right) ? 0 : 1;
    std::array<Parts, 2> sides;
    for (const std::size_t side : {first, 1 - first}) sides.at(side) = translate(node.operands[side]);
    const auto& [a, b] = sides;
    switch (node.op) {
      case Op::kAdd: return sum(a, b);
      case Op::kSubtract: return sum(a, negated(b));
      case Op::kMultiply: return product(a, b);
      case Op::kDivide: return right.op == Op::kNumber ? product(a, reciprocal(right)) : quotient(a, b);
      default: return power(settled(a), b, right);
    }
  }

  Parts translate(const Node& node) {
    if (node.op == Op::kNumber) return numberOf(node.number, node);
    if (node.op == Op::kW) return conjugated(translate({.op = Op::kZ}));
    if (node.op == Op::kPrevious) return {sumOf(kSlotPrevious), sumOf(kSlotPrevious + 1)};
    if (node.op == Op::kZ || node.op == Op::kC) {
      const int slot = node.op == Op::kZ ? kSlotZ : kSlotC;
      return {sumOf(slot), sumOf(slot + 1)};
    }
    if (!isFrugal_ && (node.op == Op::kAdd || node.op == Op::kSubtract)) return sumOfTerms(node);
    const Parts value =
        node.operands.size() == 2 ? binary(node) : function(node.op, translate(node.operands.at(0)));
    return isFrugal_ ? settled(value) : value;
  }

  RealGraph graph_;
  bool isSteady_;
  bool isFrugal_;
};

}  // namespace

std::vector<Instruction<double>> compile(const Node& node, bool isSteady) {
  for (const bool isFrugal : {false, true}) {
    if (auto code = Translator(isSteady, isFrugal).programOf(node)) return std::move(*code);
  }
  throw std::logic_error("a formula within the length limit ran out of slots");
}

}  // namespace gb
