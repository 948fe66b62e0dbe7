#include "scene/numbers.h"

#include <random>

#include "support/scenes.h"

namespace gb::test {
namespace {

Complex parseComplex(std::string_view text) { return parseDecimalComplex(text).rounded(); }

TEST(Numbers, CountsMayBeWrittenInAnyUsualWay) {
  for (const char* text : {"100000000", "1e8", "100M", "100 M", "0.1G", "100_000_000", " 1E+8 ", "10^8"})
    EXPECT_EQ(parseWhole(text), 100'000'000) << text;
  EXPECT_EQ(parseWhole("4.1M"), 4'100'000);
  EXPECT_EQ(parseWhole("9007199254740993"), 9007199254740993);
}

TEST(Numbers, WhatIsAmbiguousIsRefusedWithItsCause) {
  EXPECT_THAT(errorOf([] { parseReal("0,5"); }), HasSubstr("comma"));
  EXPECT_THAT(errorOf([] { parseWhole("1,000"); }), HasSubstr("comma"));
  EXPECT_THAT(errorOf([] { parseWhole("2.5"); }), HasSubstr("whole"));
  EXPECT_THAT(errorOf([] { parseReal("2i"); }), HasSubstr("real"));
  for (const char* text : {"100m", "nan", "inf", "1/0", "", "1 000", "z"})
    EXPECT_NE(errorOf([&] { parseReal(text); }), "no error") << text;
}

TEST(Numbers, AComplexValueSurvivesPrinting) {
  EXPECT_EQ(parseComplex("0.2 + 0.3j"), Complex(0.2, 0.3));
  EXPECT_EQ(formatComplex({0, -0.1}), "0-0.1i");
  std::mt19937 random(4);
  std::normal_distribution<double> normal;
  for (int trial = 0; trial < 1000; ++trial) {
    const Complex value{normal(random) * std::exp(20 * normal(random)),
                        normal(random) * std::exp(20 * normal(random))};
    ASSERT_EQ(parseComplex(formatComplex(value)), value);
  }
}

TEST(Numbers, APlaceMayBeAPair) {
  for (const char* text :
       {"-1.25 -0.5", "(-1.25, -0.5)", "-1.25,-0.5", "[-1.25; -0.5]", "−1.25\u00a0−0.5", "-1.25\t-5e-1",
        "Re: -1.25\nIm: -0.5", "x = -1.25, y = -0.5", "-1.25, -0.5i", "-1.25 - i0.5"})
    EXPECT_EQ(parseComplex(text), Complex(-1.25, -0.5)) << text;
  EXPECT_EQ(parseComplex("-0.75,0.1"), Complex(-0.75, 0.1));
  EXPECT_EQ(parseComplex("0.285 0.01"), Complex(0.285, 0.01));
  EXPECT_EQ(parseComplex("(0,1)"), Complex(0, 1));
  for (const char* sum : {"1 - 0.5", "1-0.5", "1- 0.5"}) EXPECT_EQ(parseComplex(sum), 0.5) << sum;
  EXPECT_EQ(parseReal("1 -0.5"), 0.5);
}

TEST(Numbers, APairThatMayBeOneNumberIsRefusedWithBothReadings) {
  EXPECT_THAT(errorOf([] { parseComplex("0,25"); }), AllOf(HasSubstr("write 0.25 "), HasSubstr("0+25i")));
  EXPECT_THAT(errorOf([] { parseComplex("-0,75"); }), HasSubstr("write -0.75 "));
  EXPECT_THAT(errorOf([] { parseComplex("1,250.5"); }), AllOf(HasSubstr("1250.5"), HasSubstr("1+250.5i")));
  for (const char* text : {"1 000", "-0,75 0,1", "1,2,3", "1,,2", "1.250,5", "1e"})
    EXPECT_NE(errorOf([&] { parseComplex(text); }), "no error") << text;
}

TEST(Numbers, TimesTakeUnits) {
  EXPECT_EQ(parseSeconds("90"), 90);
  EXPECT_EQ(parseSeconds("1.5m"), 90);
  EXPECT_EQ(parseSeconds("2H"), 7200);
  EXPECT_EQ(parseSeconds("500ms"), 0.5);
  EXPECT_THAT(errorOf([] { parseSeconds("-1s"); }), HasSubstr("above zero"));
}

TEST(Colors, EvenPalettesGrowLighterFromBlackToWhite) {
  for (const char* name : {"ember", "ice", "aurora", "orchid", "gold"}) {
    const std::vector<Color>& colors = findPalette(name)->colors;
    EXPECT_EQ(colors.front(), Color{});
    EXPECT_EQ(colors.back(), kWhite);
    EXPECT_TRUE(std::ranges::is_sorted(colors, {}, [](Color c) {
      return 0.2126 * std::pow(c.red, 2.2) + 0.7152 * std::pow(c.green, 2.2) + 0.0722 * std::pow(c.blue, 2.2);
    })) << name;
  }
}

}  // namespace
}  // namespace gb::test
