// Finds a scene's values by dotted key, and sets them from text. Bad input throws InputError.
#pragma once

#include <string>
#include <string_view>

#include "scene/parameters.h"

namespace gb {

// What a key such as "channel.1.coefficients.p" names.
struct Target {
  const Parameter* parameter = nullptr;
  std::size_t channel = 0;
  // Empty unless the key names one coefficient.
  std::string coefficient{};
};

// The error for an unknown key suggests the nearest one.
Target findKey(std::string_view key);

// Whether other keys start with this one and a dot, as with "view.tilt" or "channel.0".
bool isTableKey(std::string_view key);

// Adds the channel or the coefficient if the scene does not have it yet.
Field locate(Scene& scene, const Target& target);

// For values that are one word or number. Checks the range.
void setFromText(Scene& scene, const Target& target, std::string_view text);

// For one value, or for all that a table holds.
void restoreDefaults(Scene& scene, std::string_view key);

// The index of a word, in any letter case.
std::uint8_t parseChoice(std::string_view text, const std::vector<std::string>& choices);

// Both keep every digit, and check the range: for a span, the widest of any mode.
Decimal parseSpan(std::string_view text);
DecimalComplex parsePoint(std::string_view text, const Range& range);

void requireInRange(double value, const Range& range);

// For an unknown word: the key of that name in another table, or that other programs call so. Or nothing.
std::string keyCalled(std::string_view word, std::size_t channel = 0);
// The same for a dotted key, which may also be misspelt.
std::string likelyKey(std::string_view key, std::size_t channel);
// A sentence with a space before it, if the word's value has to be converted for its key.
std::string noteOnWord(std::string_view word);

}  // namespace gb
