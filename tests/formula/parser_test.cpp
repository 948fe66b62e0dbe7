#include "formula/parser.h"

#include "formula/evaluate.h"
#include "support/random_formula.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

bool sameTree(const Node& a, const Node& b) {
  return a.op == b.op && a.number == b.number && a.name == b.name &&
         std::ranges::equal(a.operands, b.operands, sameTree);
}

std::string mistakeIn(const std::string& text) {
  const Coefficients known{{"p", 1}};
  return errorOf([&] { parseFormula(text, {.coefficients = &known}); });
}

TEST(Parser, ReadsFormulasAsPeopleTypeThem) {
  for (const auto& [typed, meant] : TextPairs{{"z = Z**2 + C", "z^2 + c"},
                                              {"z² − c", "z^2 - c"},
                                              {"p×W³·2", "(p*(w^3))*2"},
                                              {"z⁻¹", "z^(-1)"},
                                              {"-z^2", "-(z^2)"},
                                              {"z^2^3", "z^(2^3)"},
                                              {"z^-2", "z^(-2)"},
                                              {"z^2i", "z^(2i)"},
                                              {"2j", "2i"},
                                              {"1/2z", "(1/2)*z"},
                                              {"2z^2", "2*(z^2)"},
                                              {"z^2c", "(z^2)*c"},
                                              {"2(z+1)", "2*(z+1)"},
                                              {"2e", "2*e"},
                                              {"1e-3z", "0.001*z"},
                                              {"2im(z)", "2*im(z)"},
                                              {".5z", "0.5*z"},
                                              {"z-c-1", "(z-c)-1"},
                                              {"z\u00a0+\tc", "z+c"}}) {
    EXPECT_TRUE(sameTree(parseFormula(typed), parseFormula(meant)))
        << typed << " was read as " << print(parseFormula(typed));
  }
}

TEST(Parser, ReadsFormulasAsBooksAndOtherProgramsWriteThem) {
  const Coefficients none;
  for (const auto& [typed, meant] :
       TextPairs{{"z_{n+1} = z_n^3 + c;", "z^3 + c"},
                 {"f(z) = SQR(conj(z)) + pixel", "conj(z)^2 + c"},
                 {"pow(z, 2) + Re(c)", "z^2 + re(c)"},
                 {"pow(z+1,pow(2,c))", "(z+1)^(2^c)"},
                 {"e^z", "2.718281828459045^z"},
                 {"Z(n+1) = Z(n)^2 + C ; ", "z^2 + c"},
                 {"zₙ₊₁ = zₙ² + c", "z^2 + c"},
                 {"f_c(z) = z_{n}^{2} + c", "z^2 + c"},
                 {"z ↦ z^2", "z^2"},
                 {"z -> z^2", "z^2"},
                 {"z := ln(cabs(z)) + real(c)*Imag(z)", "log(abs(z)) + re(c)*im(z)"},
                 {"ArcTan(z) + cotan(z)", "atan(z) + cot(z)"}}) {
    EXPECT_EQ(print(parseFormula(typed, {.coefficients = &none})), print(parseFormula(meant))) << typed;
  }
}

TEST(Parser, OtherNamesKeepTheirCaseAndJIsOrdinary) {
  EXPECT_THAT(coefficientNames(parseFormula("P*z + p + j + i + pi + λ")),
              testing::ElementsAre("P", "p", "j", "λ"));
}

TEST(Parser, ACoefficientKeepsANameThatHasGainedAMeaning) {
  for (const std::string name :
       {"e", "pixel", "z_n", "arg", "cot", "atan", "ln", "real", "pow", "sqr", "Sin"}) {
    const Scene scene = sceneOf(fmt::format("orbit.formula = '{0} + 0*atan(z)'\ncoefficients.{0} = 7", name));
    EXPECT_EQ(evaluate(bindOrbit(scene.orbit, scene.coefficients).step, 0.5, 3, Branch::kPrincipal), 7.0)
        << name;
  }
}

TEST(Parser, AMistakeGetsACaretUnderItsPlace) {
  EXPECT_EQ(mistakeIn("z² + * c"), "a value is missing before '*'\n    z² + * c\n         ^");
  EXPECT_THAT(mistakeIn("z*(c+1"), testing::EndsWith("never closed\n    z*(c+1\n      ^"));
}

TEST(Parser, CommonSlipsGetTheirFix) {
  for (const auto& [typed, hint] : TextPairs{{"pw^3 + c", "'p*w^3'"},
                                             {"z2 + c", "'z^2'"},
                                             {"p(z+1)", "'p*('"},
                                             {"sinn(z)", "'sin'"},
                                             {"sec(z)", "1/cos(z)"},
                                             {"asinh(z)", "-i*asin(i*z)"},
                                             {"floor(z)", "the functions are"},
                                             {"csin(z)", "'c*sin('"},
                                             {"sinz", "'sin(z)'"},
                                             {"atan z", "atan(z)"},
                                             {"pow(z)", "two values"},
                                             {"z_{n-2}", "present point"},
                                             {"z1 + c", "coefficients.z1"},
                                             {"speed*z", "coefficients.speed"},
                                             {"z + (0.3, 0.5)", "0.3+0.5i"},
                                             {"sin z", "sin(z)"},
                                             {"z c", "'*'"},
                                             {"(z)(c)", "'*'"},
                                             {"0,5*z", "0.5"},
                                             {"|z|", "abs(z)"},
                                             {"z)", "closes nothing"},
                                             {"", "missing"},
                                             {"k*z", "coefficients.k"},
                                             {"1e999", "out of range"},
                                             {"c = z", "only the step"}}) {
    EXPECT_THAT(mistakeIn(typed), HasSubstr(hint)) << typed;
  }
  EXPECT_THAT(errorOf([] { parseFormula("w", {.use = Vocabulary::Use::kStart}); }),
              HasSubstr("cannot depend on z"));
}

TEST(Parser, TheLimitsAreExactAndNamed) {
  const auto nested = [](std::size_t depth) {
    return std::string(depth, '(') + "z" + std::string(depth, ')');
  };
  EXPECT_EQ(mistakeIn(nested(64)), "no error");
  EXPECT_THAT(mistakeIn(nested(65)), HasSubstr("64"));
  EXPECT_THAT(mistakeIn(std::string(900, '-') + "z"), HasSubstr("64"));
  EXPECT_EQ(mistakeIn("z" + std::string(999, ' ')), "no error");
  EXPECT_THAT(mistakeIn("z" + std::string(1000, ' ')), HasSubstr("1,000"));
}

TEST(Parser, APrintedFormulaParsesToTheSameTree) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const Node tree = parseFormula(randomFormula(random, 5));
    ASSERT_TRUE(sameTree(tree, parseFormula(print(tree)))) << print(tree);
  }
}

TEST(Evaluate, PowersFollowTheirBranch) {
  const auto value = [](const char* text, Complex z, Complex c, Branch branch) {
    return evaluate(parseFormula(text), z, c, branch);
  };
  const auto isNear = [](Complex a, Complex b) { return std::abs(a - b) < 1e-12; };
  EXPECT_TRUE(isNear(value("z^0.5", {-1, -0.0}, 0, Branch::kPrincipal), {0, 1}));
  EXPECT_TRUE(isNear(value("z^0.5", -1, {0, -1}, Branch::kArgC), {0, -1}));
  // The cut is at -0.2 + pi, so the angle of -1 is -pi.
  EXPECT_TRUE(isNear(value("z^(0.5+0.2i)", -1, 0, Branch::kExponent),
                     std::exp(Complex(0.5, 0.2) * Complex(0, -std::numbers::pi))));
  EXPECT_EQ(value("z^0", 0, 0, Branch::kPrincipal), 1.0);
  EXPECT_EQ(value("z^-2", 0, 0, Branch::kPrincipal), 0.0);
}

}  // namespace
}  // namespace gb::test
