#include <random>

#include "kernels/orbit/scalar_maths.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

template <class T>
class Elementary : public testing::Test {};
using Precisions = testing::Types<float, double>;
TYPED_TEST_SUITE(Elementary, Precisions, );

TYPED_TEST(Elementary, IsWithinAFewUnitsInTheLastPlace) {
  using M = ScalarMaths<TypeParam>;
  const long double unit = 4 * std::numeric_limits<TypeParam>::epsilon();
  std::mt19937 random(3);
  std::uniform_real_distribution<TypeParam> wide(-60, 60);
  for (int trial = 0; trial < 20000; ++trial) {
    const TypeParam x = wide(random);
    const TypeParam y = wide(random);
    const long double exact = x;
    ASSERT_LE(std::abs(M::exponential(x) / std::exp(exact) - 1), unit) << x;
    const auto positive = static_cast<TypeParam>(std::exp(exact));
    ASSERT_LE(std::abs(M::logarithm(positive) - std::log(static_cast<long double>(positive))),
              unit * std::max(std::abs(exact), 0.5L))
        << x;
    ASSERT_LE(std::abs(M::unitAt(x).re - std::cos(exact)) + std::abs(M::unitAt(x).im - std::sin(exact)), unit)
        << x;
    ASSERT_LE(std::abs(M::angleOf({x, y}) - std::atan2(static_cast<long double>(y), exact)), unit)
        << x << " " << y;
  }
}

TYPED_TEST(Elementary, InverseFunctionsKeepTheirDigitsOnAndNearTheCuts) {
#ifdef __MINGW32__
  GTEST_SKIP() << "MinGW's own inverse functions lose half their digits, so there is nothing to compare with";
#endif
  using M = ScalarMaths<TypeParam>;
  using Exact = std::complex<long double>;
  const std::array<TypeParam, 13> parts{0,       1e-9F,  -1e-9F, 0.01F, -0.3F, 0.6F, 0.999F,
                                        -0.999F, 1.001F, -1.5F,  2,     40,    -3e5F};
  for (const TypeParam x : parts) {
    for (const TypeParam y : parts) {
      const Exact z(x, y);
      for (const auto& [opcode, wanted] : {std::pair(kOpAsin, std::asin(z)), std::pair(kOpAcos, std::acos(z)),
                                           std::pair(kOpAtan, std::atan(z))}) {
        const auto got = M::inverseTrigonometric(opcode, {x, y});
        EXPECT_LE(std::abs(Exact(got.re, got.im) - wanted),
                  8 * std::numeric_limits<TypeParam>::epsilon() * std::abs(wanted))
            << opcode << " of " << z;
      }
    }
  }
}

TYPED_TEST(Elementary, KeepsWhatIsNotFiniteSo) {
  using M = ScalarMaths<TypeParam>;
  EXPECT_EQ(M::exponential(1000), M::infinity());
  EXPECT_EQ(M::logarithm(0), -M::infinity());
  EXPECT_EQ(M::logarithm(M::infinity()), M::infinity());
  EXPECT_TRUE(std::isnan(M::exponential(std::numeric_limits<TypeParam>::quiet_NaN())));
  EXPECT_EQ(M::angleOf({-1, static_cast<TypeParam>(-0.0)}), M::pi());
}

TEST(Visits, OneLapOfACycleCountsEveryStepAfterTheSkipped) {
  for (const int skip : {0, 3, 12, 40, 200}) {
    Counting counting{};
    counting.limit = 100;
    counting.skip = skip;
    int total = 0;
    for (int k = 1; k <= 17; ++k) total += visitsOf(counting, k, 10, 7);
    EXPECT_EQ(total, std::max(0, 100 - skip));
  }
}

}  // namespace
}  // namespace gb::test
