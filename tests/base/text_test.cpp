#include "base/text.h"

#include "base/encoding.h"
#include "base/pace.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

using namespace std::string_literals;

TEST(Encoding, EveryMarkedEncodingAndLineEndGivesTheSameText) {
  for (const std::string& bytes :
       {"é\n𝄞"s, "\xef\xbb\xbfé\r\n𝄞"s, "é\r𝄞"s, "\xff\xfe\xe9\0\r\0\n\0\x34\xd8\x1e\xdd"s,
        "\xfe\xff\0\xe9\0\n\xd8\x34\xdd\x1e"s, "\xe9\0\n\0\x34\xd8\x1e\xdd"s,
        "\xff\xfe\0\0\xe9\0\0\0\n\0\0\0\x1e\xd1\x01\0"s}) {
    EXPECT_EQ(decodeTextFile(bytes), "é\n𝄞");
  }
}

TEST(Encoding, ALegacyCodePageIsNamedWithItsLine) {
  EXPECT_THAT(errorOf([] { decodeTextFile("a\nb\ncaf\xe9\n"); }),
              AllOf(HasSubstr("line 3"), HasSubstr("Windows-1252")));
  EXPECT_EQ(decodeAsciiFile("1 2 3 caf\xe9\r\n"), "1 2 3 caf?\n");
}

TEST(Encoding, DamagedTextIsRefused) {
  EXPECT_THAT(errorOf([] { decodeTextFile("\xff\xfe\x61"); }), HasSubstr("middle of a character"));
  EXPECT_THAT(errorOf([] { decodeTextFile("\xff\xfe\x34\xd8\x61\0"s); }), HasSubstr("damaged"));
  EXPECT_THAT(errorOf([] { decodeTextFile("abc\0def"s); }), HasSubstr("not a text file"));
  EXPECT_THAT(errorOf([] { decodeTextFile("ab\xc0\x80"); }), HasSubstr("UTF-8"));
}

TEST(Text, OnlyANearWordIsSuggested) {
  EXPECT_EQ(suggestion("gama", {"gain", "gamma"}), "; did you mean 'gamma'?");
  EXPECT_EQ(suggestion("elephant", {"gain", "gamma"}), "");
}

TEST(Text, AQuoteIsShortAndHoldsNoControlCharacters) {
  EXPECT_EQ(quote("a\x1b[2J{}%s"), "'a [2J{}%s'");
  EXPECT_EQ(quote(std::string(59, 'x') + "éé"), "'" + std::string(59, 'x') + "...'");
}

TEST(Pace, WorkFollowsTheMeasuredRateAndGrowsByAtMostFour) {
  Pace pace(100);
  EXPECT_EQ(pace.amountFor(1), 100);
  pace.record(100, 0.001);
  EXPECT_EQ(pace.amountFor(1), 400);
  pace.record(400, 2);
  EXPECT_EQ(pace.amountFor(1), 200);
}

}  // namespace
}  // namespace gb::test
