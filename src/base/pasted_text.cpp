#include "base/pasted_text.h"

#include <algorithm>
#include <map>

#include "base/text.h"

namespace gb {

std::string withoutFence(std::string_view text) {
  const std::vector<std::string_view> lines = split(text, '\n');
  const auto isFence = [](std::string_view line) {
    return trim(line).starts_with("```") || trim(line).starts_with("~~~");
  };
  const auto opening = std::ranges::find_if(lines, isFence);
  if (opening == lines.end()) return std::string(text);
  // The selection may have begun inside the fence.
  const bool closesOnly =
      std::all_of(opening + 1, lines.end(), [](std::string_view line) { return trim(line).empty(); });
  const auto first = closesOnly ? lines.begin() : opening + 1;
  std::string inside(static_cast<std::size_t>(first - lines.begin()), '\n');
  for (auto line = first; line != lines.end() && !isFence(*line); ++line) inside.append(*line) += '\n';
  return inside;
}

std::string withPlainSigns(std::string_view text) {
  static const std::map<std::string_view, std::string_view> kPlain{
      {"\u00a0", " "}, {"\u2002", " "}, {"\u2003", " "}, {"\u2007", " "}, {"\u2009", " "},
      {"\u202f", " "}, {"\u3000", " "}, {"\u200b", ""},  {"\u2060", ""},  {"\ufeff", ""},
      {"\u2212", "-"}, {"\u2013", "-"}, {"\u2011", "-"}};
  std::string plain;
  while (!text.empty()) {
    const auto found =
        std::ranges::find_if(kPlain, [&](const auto& pair) { return text.starts_with(pair.first); });
    plain += found == kPlain.end() ? text.substr(0, 1) : found->second;
    text.remove_prefix(found == kPlain.end() ? 1 : found->first.size());
  }
  return plain;
}

}  // namespace gb
