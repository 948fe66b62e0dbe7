#include "formula/folded_polynomial.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

// z is kSignX * kSizeX + kSignY * kSizeY i. The last two stand for the absolute values of sums.
enum Symbol : std::uint8_t { kSizeX, kSizeY, kSignX, kSignY, kCRe, kCIm, kFirstAbs, kSecondAbs, kSymbols };
using Powers = std::array<int, kSymbols>;

// A polynomial in the symbols. A NaN marks one that is not known.
struct Expanded {
  std::map<Powers, double> terms{};

  static Expanded of(double factor, std::initializer_list<int> symbols = {}) {
    Powers powers{};
    for (const int symbol : symbols) powers.at(static_cast<std::size_t>(symbol)) = 1;
    return Expanded{} + Expanded{{{powers, factor}}};
  }

  Expanded operator+(const Expanded& other) const {
    Expanded sum = *this;
    for (const auto& [powers, factor] : other.terms) {
      sum.terms[powers] += factor;
      if (sum.terms[powers] == 0) sum.terms.erase(powers);
    }
    return sum;
  }
  Expanded operator-(const Expanded& other) const { return *this + of(-1) * other; }

  Expanded operator*(const Expanded& other) const {
    constexpr std::size_t kMostProducts = 400;
    if (terms.size() * other.terms.size() > kMostProducts) return of(NAN);
    Expanded product;
    for (const auto& [powers, factor] : terms) {
      for (const auto& [others, otherFactor] : other.terms) {
        Powers both{};
        std::ranges::transform(powers, others, both.begin(), std::plus{});
        both[kSignX] %= 2;
        both[kSignY] %= 2;
        if (std::ranges::max(both) > kMaxDegree) return of(NAN);
        product.terms[both] += factor * otherFactor;
      }
    }
    return Expanded{} + product;
  }

  // Removes that term, and returns its factor.
  double take(std::initializer_list<int> symbols) {
    const auto term = terms.extract(of(1, symbols).terms.begin()->first);
    return term ? term.mapped() : 0;
  }

  // The number that `other` must be multiplied by to give this, if there is one.
  [[nodiscard]] std::optional<double> ratioTo(const Expanded& other) const {
    if (terms.empty() || terms.size() != other.terms.size()) return std::nullopt;
    const double ratio = terms.begin()->second / other.terms.begin()->second;
    const auto agree = [&](const auto& a, const auto& b) {
      return a.first == b.first && std::abs(a.second - ratio * b.second) <= 1e-15 * std::abs(a.second);
    };
    return std::ranges::equal(terms, other.terms, agree) ? std::optional(ratio) : std::nullopt;
  }
};

using ExpandedPair = std::array<Expanded, 2>;

ExpandedPair times(const ExpandedPair& a, const ExpandedPair& b) {
  return {a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]};
}

// Runs a program on symbols.
class Expander {
 public:
  explicit Expander(std::span<const Instruction<double>> program) {
    std::map<int, Expanded> slots{{kSlotUnused, {}},
                                  {kSlotZ, Expanded::of(1, {kSizeX, kSignX})},
                                  {kSlotZ + 1, Expanded::of(1, {kSizeY, kSignY})},
                                  {kSlotC, Expanded::of(1, {kCRe})},
                                  {kSlotC + 1, Expanded::of(1, {kCIm})}};
    for (const Instruction<double>& instruction : program) {
      std::array<Expanded, kMostInputs> inputs;
      for (std::size_t which = 0; which < inputs.size(); ++which) {
        const int slot = instruction.inputs[which];
        if (slot == kSlotConstant) inputs.at(which) = Expanded::of(instruction.constants[which]);
        if (slot == kSlotLast)
          inputs.at(which) = value.at(instruction.opcode >= kOpComplexProduct ? which % 2 : 0);
        if (slot != kSlotConstant && slot != kSlotLast) inputs.at(which) = slots.at(slot);
      }
      value = resultOf(instruction.opcode, inputs);
      isKnown = isKnown && std::ranges::all_of(value, [](const Expanded& part) {
                  return std::ranges::all_of(part.terms,
                                             [](const auto& term) { return std::isfinite(term.second); });
                });
      if (!isKnown) return;
      for (std::size_t which = 0; which < value.size(); ++which) {
        if (instruction.outputs[which] >= 0) slots[instruction.outputs[which]] = value.at(which);
      }
    }
  }

  ExpandedPair value;
  bool isKnown = true;
  // What kFirstAbs and kSecondAbs are the absolute values of.
  std::vector<Expanded> insideAbs;

 private:
  Expanded absoluteOf(const Expanded& x) {
    if (x.terms.size() == 1 && x.terms.begin()->first[kCRe] + x.terms.begin()->first[kCIm] == 0) {
      Powers powers = x.terms.begin()->first;
      powers[kSignX] = powers[kSignY] = 0;
      return {{{powers, std::abs(x.terms.begin()->second)}}};
    }
    insideAbs.push_back(x);
    return insideAbs.size() > 2 ? Expanded::of(NAN)
                                : Expanded::of(1, {insideAbs.size() == 1 ? kFirstAbs : kSecondAbs});
  }

  ExpandedPair resultOf(int opcode, const std::array<Expanded, kMostInputs>& inputs) {
    const auto& [a, b, c, d, e, f] = inputs;
    switch (opcode) {
      case kOpMultiplyAdd: return {a * b + c};
      case kOpSubtractProduct: return {c - a * b};
      case kOpMultiplySubtract: return {a * b - c};
      case kOpMultiply: return {a * b};
      case kOpAdd: return {a + b};
      case kOpSubtract: return {a - b};
      case kOpAbs: return {absoluteOf(a)};
      case kOpNegate: return {Expanded{} - a};
      case kOpCopy:
      case kOpResult: return {a, b};
      case kOpComplexProduct:
      case kOpConjugateProduct: {
        const auto [re, im] = times({a, b}, {c, opcode == kOpComplexProduct ? d : Expanded{} - d});
        return {re + e, im + f};
      }
      default: return {Expanded::of(NAN)};
    }
  }
};

// The polynomial with these real powers, of z with those parts folded.
ExpandedPair expansionOf(const Polynomial& polynomial, int before) {
  const ExpandedPair z{(before & 1) != 0 ? Expanded::of(1, {kSizeX}) : Expanded::of(1, {kSizeX, kSignX}),
                       (before & 2) != 0 ? Expanded::of(1, {kSizeY}) : Expanded::of(1, {kSizeY, kSignY})};
  ExpandedPair sum;
  for (std::size_t power = polynomial.degree(); power > 0; --power)
    sum = times({sum[0] + Expanded::of(polynomial.powers.at(power).real()), sum[1]}, z);
  return sum;
}

}  // namespace

std::optional<FoldedPolynomial> asFoldedPolynomial(std::span<const Instruction<double>> program) {
  Expander expander(program);
  if (!expander.isKnown) return std::nullopt;
  auto& [re, im] = expander.value;
  FoldedPolynomial found;
  Polynomial& polynomial = found.polynomial;
  polynomial.powers[0] = {re.take({}), im.take({})};
  polynomial.timesC = {re.take({kCRe}), im.take({kCRe})};
  if (polynomial.timesC != Complex(im.take({kCIm}), -re.take({kCIm}))) return std::nullopt;
  std::array<double, 2> scales{1, 1};
  for (std::size_t part = 0; part < scales.size(); ++part) {
    for (std::size_t index = 0; index < expander.insideAbs.size(); ++index) {
      const std::optional<double> scale =
          expander.value.at(part).ratioTo(Expanded::of(1, {index == 0 ? kFirstAbs : kSecondAbs}));
      if (!scale) continue;
      scales.at(part) = *scale;
      expander.value.at(part) = expander.insideAbs[index];
      found.after |= 1 << part;
      break;
    }
  }
  // On the positive real axis, the real part shows the powers.
  for (const auto& [powers, factor] : re.terms) {
    if (powers[kSizeX] > 0 && powers[kSizeY] == 0)
      polynomial.powers.at(static_cast<std::size_t>(powers[kSizeX])) = factor;
  }
  for (found.before = 0; found.before < 4; ++found.before) {
    const ExpandedPair wanted = expansionOf(polynomial, found.before);
    const std::optional<double> ratio = im.ratioTo(wanted[1]);
    if (re.ratioTo(wanted[0]) != 1.0 || !ratio) continue;
    found.scales = {scales[0], scales[1] * ((found.after & 2) != 0 ? std::abs(*ratio) : *ratio)};
    return found;
  }
  return std::nullopt;
}

}  // namespace gb
