#include "base/text.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace gb {
namespace {

constexpr std::string_view kBlanks = " \t\r\n";
constexpr std::size_t kLongestQuote = 60;

bool continuesCharacter(char byte) { return (static_cast<unsigned char>(byte) & 0xc0U) == 0x80U; }

// Swapping two neighbours counts as one edit.
std::size_t editDistance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= from.size(); ++i) {
    const std::vector<std::size_t> older = std::exchange(above, row);
    row[0] = i;
    for (std::size_t j = 1; j < row.size(); ++j) {
      row[j] = std::min({above[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1), above[j] + 1, row[j - 1] + 1});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
        row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

std::size_t spellingDistance(std::string_view word, std::string_view candidate) {
  return editDistance(lowerCase(word.substr(0, kLongestQuote)), lowerCase(candidate));
}

}  // namespace

std::string_view trim(std::string_view text) {
  const std::size_t first = text.find_first_not_of(kBlanks);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(kBlanks) - first + 1);
}

std::string lowerCase(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string capitalised(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') text[0] = static_cast<char>(text[0] - 'a' + 'A');
  return text;
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    parts.push_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  parts.push_back(text);
  return parts;
}

std::vector<std::string_view> words(std::string_view text) {
  std::vector<std::string_view> found;
  for (text = trim(text); !text.empty(); text = trim(text.substr(found.back().size()))) {
    found.push_back(text.substr(0, text.find_first_of(kBlanks)));
  }
  return found;
}

std::string quote(std::string_view text) {
  std::size_t length = std::min(text.size(), kLongestQuote);
  while (length > 0 && length < text.size() && continuesCharacter(text[length])) --length;
  std::string shown(text.substr(0, length));
  std::ranges::replace_if(shown, [](char byte) { return static_cast<unsigned char>(byte) < ' '; }, ' ');
  return "'" + shown + (length < text.size() ? "...'" : "'");
}

std::string likelyMeant(std::string_view word, const std::vector<std::string>& candidates) {
  const auto distance = [&](const std::string& candidate) { return spellingDistance(word, candidate); };
  const auto nearest = std::ranges::min_element(candidates, {}, distance);
  const std::size_t letters = word.size() - std::min(word.size(), word.find_first_not_of('-'));
  if (nearest != candidates.end() && distance(*nearest) <= (letters + 1) / 4) return *nearest;
  const auto isCutShort = [&](const std::string& candidate) {
    return candidate.starts_with(lowerCase(word));
  };
  const bool isClear = letters >= 3 && std::ranges::count_if(candidates, isCutShort) == 1;
  return isClear ? *std::ranges::find_if(candidates, isCutShort) : "";
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string meant = likelyMeant(word, candidates);
  return meant.empty() ? "" : "; did you mean " + quote(meant) + "?";
}

}  // namespace gb
