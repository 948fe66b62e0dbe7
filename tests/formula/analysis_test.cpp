#include "formula/evaluate.h"
#include "formula/parser.h"
#include "formula/polynomial.h"
#include "formula/symmetry.h"
#include "support/random_formula.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

Node bound(const std::string& text) {
  return bindCoefficients(parseFormula(text), {{"p", 0.8}}, Branch::kPrincipal);
}

TEST(Polynomial, IsFoundHoweverItIsWritten) {
  const Polynomial found = asPolynomial(bound("(conj(z) + i)^2*w/2 - 3c")).value_or(Polynomial{});
  EXPECT_THAT(found.powers, testing::ElementsAre(0.0, -0.5, Complex(0, 1), 0.5, 0.0, 0.0, 0.0, 0.0, 0.0));
  EXPECT_EQ(found.timesC, -3.0);
  EXPECT_TRUE(found.conjugated);
  EXPECT_TRUE(asPolynomial(bound("z^8 + c")));
  for (const char* other :
       {"z^9 + c", "z*w + c", "z + w", "c*z^2", "z^2 + c^2", "z^2.5", "1/z", "z/0", "conj(c)"}) {
    EXPECT_FALSE(asPolynomial(bound(other))) << other;
  }
}

TEST(Symmetry, IsClaimedOnlyWhereItHolds) {
  std::mt19937 random(2);
  int claimed = 0;
  for (int trial = 0; trial < 3000; ++trial) {
    const Node tree = bound(randomFormula(random, 3));
    if (!commutesWithConjugation(tree)) continue;
    ++claimed;
    for (const Complex z : {Complex(-0.6, 0.3), Complex(-0.9, 0)}) {
      const Complex value = evaluate(tree, z, {-0.4, 0.7}, Branch::kPrincipal);
      const Complex image = evaluate(tree, std::conj(z), {-0.4, -0.7}, Branch::kPrincipal);
      ASSERT_FALSE(std::abs(image - std::conj(value)) > 1e-9 * std::abs(value)) << print(tree);
    }
  }
  EXPECT_GT(claimed, 1000);
  EXPECT_TRUE(commutesWithConjugation(bound("(abs(re(z)) + i*im(z))^2 + c")));
  EXPECT_FALSE(commutesWithConjugation(bound("(abs(re(z)) + i*abs(im(z)))^2 + c")));
}

}  // namespace
}  // namespace gb::test
