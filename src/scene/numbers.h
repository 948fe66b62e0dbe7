// Numbers as people write them. Bad text throws InputError. Nothing here depends on the locale.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "scene/decimal.h"

namespace gb {

// "0.5", a constant formula such as "-1/6", "100_000", and "100k", "100M" or "2G".
double parseReal(std::string_view text);
// In these two, plain numbers, and their sums and products, keep every digit. A complex number is written as
// "0.2 + 0.3j", or as a pair such as "0.2, 0.3".
DecimalComplex parseDecimalComplex(std::string_view text);
Decimal parseDecimal(std::string_view text);
std::int64_t parseWhole(std::string_view text);
// "90", "90s", "500ms", "2m" or "1.5h".
double parseSeconds(std::string_view text);

// The shortest text that reads back as the same value.
std::string formatReal(double value);
std::string formatComplex(Complex value);

// For people: "12.3 M", "1.5 GB", "2 min 5 s".
std::string describeCount(double count);
std::string describeBytes(double bytes);
// With a sign and that many decimals, of which a long run has its middle left out: "+0.74..150611".
std::string describeDigits(const Decimal& value, int decimals);
std::string describeSeconds(double seconds);
// For an estimate, with no more digits than it has: "40 s", "12 min", "3.5 h".
std::string describeRoughly(double seconds);

// A point as forums and other programs write it: "-1.25 -0.343", "(0.285, 0.01)" or "Re: 0.3 Im: 0.5". Throws
// if a comma may as well be inside one number.
std::optional<DecimalComplex> parsePair(std::string_view text);

// A warning for text that is read as a quotient, but looks like one of Fractint's pairs.
std::optional<std::string> doubtAboutQuotient(std::string_view text);

}  // namespace gb
