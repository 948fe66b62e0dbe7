#include "formula/program.h"

#include <fmt/ranges.h>

#include "formula/evaluate.h"
#include "formula/folded_polynomial.h"
#include "formula/parser.h"
#include "kernels/orbit/scalar_maths.h"
#include "support/random_formula.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

Node treeOf(const std::string& text, Complex p = 0.8) {
  return bindCoefficients(parseFormula(text), {{"p", p}}, Branch::kPrincipal);
}

std::size_t operationsIn(const std::string& text, bool isSteady = false) {
  return compile(treeOf(text), isSteady).size() - 1;
}

// Dividing by it gives an infinity, which std::complex can compute with, and which ends an orbit.
bool hasZero(const Node& node) {
  return (node.op == Op::kNumber && node.number == 0.0) || std::ranges::any_of(node.operands, hasZero);
}

void expectItsValue(const std::string& text, Complex z, Complex c) {
  const Node tree = treeOf(text);
  const Complex wanted = evaluate(tree, z, c, Branch::kPrincipal);
  const Complex nearby = evaluate(tree, z * (1 + 1e-10), c * (1 + 1e-10), Branch::kPrincipal);
  if (hasZero(tree) || !(std::abs(wanted) < 1e6) || !(std::abs(nearby - wanted) < 1e-7)) return;
  for (const bool isSteady : {false, true}) {
    const std::vector<Instruction<double>> code = compile(tree, isSteady);
    Dynamics<double> dynamics{};
    dynamics.code = code.data();
    const auto [re, im] = ScalarMaths<double>::runProgram(dynamics, 0, static_cast<int>(code.size()),
                                                          {z.real(), z.imag()}, {}, {c.real(), c.imag()}, 0);
    EXPECT_LT(std::abs(Complex(re, im) - wanted), 1e-7) << text;
  }
}

TEST(Program, GivesTheValueOfRandomFormulas) {
  std::mt19937 random(5);
  for (int trial = 0; trial < 3000; ++trial)
    expectItsValue(randomFormula(random, 1 + trial % 5), {0.31, -0.47}, {-0.23, 0.59});
}

TEST(Program, GivesTheValueOfRandomFormulasOfRealParts) {
  constexpr std::array kLeaves{"re(z)", "im(z)", "abs(re(z))", "abs(im(z))", "abs(z)", "i",     "2",
                               "-1",    "p",     "z",          "w",          "c",      "z^3/2", "p*w^2"};
  constexpr std::array kShapes{"({})+({})",        "({})-({})",  "({})*({})", "({})*({})",
                               "({})/(3+abs({}))", "abs({})+{}", "({})^2-{}", "re({})*im({})"};
  std::mt19937 random(6);
  const std::function<std::string(int)> formula = [&](int depth) -> std::string {
    if (depth == 0) return kLeaves.at(random() % kLeaves.size());
    const std::string left = formula(depth - 1);
    const std::string right = formula(static_cast<int>(random() % static_cast<unsigned>(depth)));
    return fmt::format(fmt::runtime(kShapes.at(random() % kShapes.size())), left, right);
  };
  for (int trial = 0; trial < 3000; ++trial)
    expectItsValue(formula(1 + trial % 5), {-0.31, 0.47}, {0.23, -0.59});
}

TEST(Program, TheLongestFormulasFitItsSlots) {
  std::string bushy = "z";
  for (char sign = '*'; 2 * bushy.size() + 5 <= 1000; sign = sign == '*' ? '-' : '*')
    bushy = fmt::format("({0}){1}({0})", bushy, sign);
  expectItsValue(bushy, {0.3, 0.2}, 0);
  // Every factor is wanted again at the end.
  std::vector<std::string> factors;
  for (int number = 1; number <= 30; ++number) factors.push_back(fmt::format("sin(z+{})", number));
  expectItsValue(fmt::format("({})*({})", fmt::join(factors, "+"), fmt::join(factors, "-")), {0.3, 0.2}, 0);
}

TEST(Program, KeepsRealValuesRealAndFusesProducts) {
  EXPECT_EQ(operationsIn("re(z)^2-im(z)^2+2*i*re(z)*im(z)+c"), 4);
  EXPECT_EQ(operationsIn("(abs(re(z)) + i*abs(im(z)))^2 + c"), 3);
  EXPECT_EQ(operationsIn("z*w + c"), 2);
  EXPECT_EQ(operationsIn("abs(z)^2 + c"), 3);
}

TEST(Program, WorksOutACommonPartOnce) {
  EXPECT_EQ(std::ranges::count(compile(treeOf("sin(z+p)*sin(z+p) + c*sin(z+p)"), true), kOpSin,
                               &Instruction<double>::opcode),
            1);
  EXPECT_EQ(std::ranges::count(compile(treeOf("sin(re(z)) + i*cos(re(z))"), true), kOpUnit,
                               &Instruction<double>::opcode),
            1);
}

TEST(Program, TakesHornersRuleForASumOfPowersButExpandsNoProduct) {
  EXPECT_EQ(operationsIn("0.3w^3 + 0.4w^2 + 2w + c"), 4);
  EXPECT_EQ(operationsIn("(z - 1)^8 + c"), 4);
}

TEST(Program, ASteadyOneKeepsItsShapeWhereverASliderStands) {
  const auto shapeAt = [](Complex p) {
    std::vector<int> shape;
    for (const Instruction<double>& each :
         compile(treeOf("p*z^p + abs(p*re(z))/p + (2*p)*w^2 + w + 1 + c", p), true))
      shape.insert(shape.end(), {each.opcode, each.inputs[0], each.inputs[1], each.inputs[2], each.inputs[3],
                                 each.outputs[0]});
    return shape;
  };
  for (const Complex p : {Complex(0), Complex(1), Complex(-1), Complex(2), Complex(0, 1)})
    EXPECT_EQ(shapeAt(p), shapeAt({0.3, 0.7})) << p;
}

TEST(FoldedPolynomial, IsFoundHoweverItIsSpeltAndIsTheSameFunction) {
  for (const std::string text :
       {"re(z)^2-im(z)^2+2*i*re(z)*im(z)+c", "(abs(re(z)) + i*abs(im(z)))^2 + c",
        "re(z)^2 - im(z)^2 + 2i*abs(re(z)*im(z)) + c", "abs(re(z^2)) + i*im(z^2) + c",
        "abs(re(w^3)) - i*abs(im(w^3)) + 2i*c", "(abs(re(z)) - i*im(z))^2 + 0.3 - 0.2i",
        "p*(re(z) + i*abs(im(z)))^5 - (re(z) + i*abs(im(z))) + c", "re(z^2) + 0.7i*im(z^2) + c",
        "-2*abs(re(z^2 + z)) + i*im(z^2 + z) + c"}) {
    const std::optional<FoldedPolynomial> found = asFoldedPolynomial(compile(treeOf(text), false));
    ASSERT_TRUE(found) << text;
    const auto [polynomial, before, after, scales] = found.value_or(FoldedPolynomial{});
    const auto fold = [](int parts, Complex z) {
      return Complex((parts & 1) != 0 ? std::abs(z.real()) : z.real(),
                     (parts & 2) != 0 ? std::abs(z.imag()) : z.imag());
    };
    const Complex c(0.2, -0.7);
    for (const Complex z : {Complex(0.3, 0.8), Complex(-0.9, 0.2), Complex(-0.4, -0.6), Complex(1.1, -0.5)}) {
      Complex value;
      for (std::size_t power = kMaxDegree; power > 0; --power)
        value = (value + polynomial.powers.at(power)) * fold(before, z);
      value = fold(after, value);
      value = Complex(value.real() * scales.real(), value.imag() * scales.imag()) + polynomial.powers[0] +
              polynomial.timesC * c;
      EXPECT_LT(std::abs(value - evaluate(treeOf(text), z, c, Branch::kPrincipal)), 1e-12) << text;
    }
  }
  for (const std::string other :
       {"z^2 + c + abs(re(z))", "abs(re(z^2 + c)) + i*im(z^2 + c)", "z^2 + conj(c)", "z*abs(z) + c",
        "z^2 + c*re(z)", "z*w + c", "re(z)^2 - 1.1*im(z)^2 + 2i*re(z)*im(z) + c",
        "abs(re(z^2) + 1) + i*im(z^2) + c", "(abs(re(z) - 1) + i*im(z))^2 + c", "z^9 + c"})
    EXPECT_FALSE(asFoldedPolynomial(compile(treeOf(other), false))) << other;
}

}  // namespace
}  // namespace gb::test
