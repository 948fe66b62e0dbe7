// A colour is three digits of six bits. <n> stands for n colours that lead evenly to the next.
#include "scene_io/locations/location.h"

#include <charconv>
#include <cmath>

namespace gb {

std::vector<Color> parseFractintColors(std::string_view text) {
  constexpr std::string_view kDigits = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ_`abcdefghijklmnopqrstuvwxyz";
  constexpr std::size_t kCount = 256;
  constexpr Color kUnset{162, 162, 162};
  std::vector<Color> colors;
  std::array<double, 3> last{};
  while (!text.empty()) {
    std::size_t between = 0;
    if (text.starts_with('<')) {
      const std::size_t end = text.find('>');
      if (colors.empty() || end == std::string_view::npos ||
          std::from_chars(&text[1], &text[end], between).ptr != &text[end])
        return {};
      text.remove_prefix(end + 1);
    }
    if (text.size() < 3 || text.find_first_not_of(kDigits) < 3 || between >= kCount - colors.size())
      return {};
    const auto shareOf = [&](std::size_t part) { return static_cast<double>(kDigits.find(text[part])) / 63; };
    const std::array next{shareOf(0), shareOf(1), shareOf(2)};
    for (std::size_t step = 1; step <= between + 1; ++step) {
      const double way = static_cast<double>(step) / static_cast<double>(between + 1);
      colors.push_back(colorOfShares({std::lerp(last[0], next[0], way), std::lerp(last[1], next[1], way),
                                      std::lerp(last[2], next[2], way)}));
    }
    last = next;
    text.remove_prefix(3);
  }
  colors.resize(kCount, kUnset);
  return colors;
}

}  // namespace gb
