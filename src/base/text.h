// Small helpers for UTF-8 text. None of them depends on the locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gb {

std::string_view trim(std::string_view text);
std::string lowerCase(std::string_view text);
std::string capitalised(std::string text);
std::vector<std::string_view> split(std::string_view text, char separator);
// Splits at runs of spaces and tabs.
std::vector<std::string_view> words(std::string_view text);

// A user's text in quotes for a message: cut short, and without control characters.
std::string quote(std::string_view text);

// The candidate that `word` is a slip or a short form of, or nothing.
std::string likelyMeant(std::string_view word, const std::vector<std::string>& candidates);
// "; did you mean 'x'?" for that candidate, or nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace gb
