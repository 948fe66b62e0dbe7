// Small helpers for UTF-8 text. None of them depends on the locale.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace gb {

std::string_view trim(std::string_view text);
std::string lowerCase(std::string_view text);
std::vector<std::string_view> split(std::string_view text, char separator);
// Splits at runs of spaces and tabs.
std::vector<std::string_view> words(std::string_view text);

// A user's text in quotes for a message: cut short, and without control characters.
std::string quote(std::string_view text);

// "; did you mean 'x'?" for the candidate nearest to `word`, or nothing if none is near.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates);
// The candidate with the fewest edits from `word`.
std::string nearest(std::string_view word, const std::vector<std::string>& candidates);

}  // namespace gb
