// Guesses which key an unknown word was meant to be.
#pragma once

#include <string>
#include <string_view>

namespace gb {

// The key of that name in another table, or that other programs call so. Nothing if there is none.
std::string keyCalled(std::string_view word, std::size_t channel = 0);
// The same for a dotted key, which may also be misspelt.
std::string likelyKey(std::string_view key, std::size_t channel);
// A sentence with a space before it, if the word's value has to be converted for its key.
std::string noteOnWord(std::string_view word);

}  // namespace gb
