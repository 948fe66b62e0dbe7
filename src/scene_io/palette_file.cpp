#include "scene_io/palette_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "base/encoding.h"
#include "base/error.h"
#include "base/text.h"

namespace gb {
namespace {

bool holdsNoColor(std::string_view line) {
  const std::string lower = lowerCase(line);
  constexpr std::array kStarts{"#", ";", "\x1a", "gimp palette", "name:", "columns:"};
  return line.empty() ||
         std::ranges::any_of(kStarts, [&](const char* start) { return lower.starts_with(start); });
}

// In both formats, three levels start a line, and a name or a comment may follow.
Color parseColorLine(std::string_view line) {
  std::string spaced(line);
  std::ranges::replace_if(spaced, [](char letter) { return letter == ',' || letter == ';'; }, ' ');
  const std::vector<std::string_view> fields = words(spaced);
  const auto level = [&](std::size_t index) {
    std::uint8_t value = 0;
    const std::string_view field = index < fields.size() ? fields[index] : "-";
    const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), value);
    if (error != std::errc{} || end != field.data() + field.size()) {
      throw InputError("expected red, green and blue as whole numbers from 0 to 255, not " + quote(line));
    }
    return value;
  };
  return {level(0), level(1), level(2)};
}

}  // namespace

Palette paletteOf(std::vector<Color> colors) {
  if (colors.size() > kMostPaletteColors) throw InputError("a palette has a limit of 65,536 colours");
  return {.colors = std::move(colors)};
}

Palette parsePaletteFile(std::string_view bytes) {
  const std::string text = decodeAsciiFile(bytes);
  std::vector<Color> colors;
  std::size_t number = 0;
  for (const std::string_view line : split(text, '\n')) {
    ++number;
    if (colors.size() > kMostPaletteColors) break;
    if (!holdsNoColor(trim(line)))
      colors.push_back(at({.line = number}, [&] { return parseColorLine(trim(line)); }));
  }
  if (colors.empty()) throw InputError("the palette file holds no colours");
  return paletteOf(std::move(colors));
}

Palette loadPalette(std::string_view text, const Path& folder) {
  if (trim(text).empty()) return {};
  if (const Palette* builtIn = findPalette(text)) return *builtIn;
  if (const std::string extension = extensionOf(text); extension == ".map" || extension == ".gpl") {
    const Path path = folder / text;
    // A pipe or a device could make us wait for ever.
    if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
      throw InputError("there is no palette file " + quote(path.string()));
    }
    return at({.file = path.string()}, [&] { return parsePaletteFile(readSmallFile(path)); });
  }
  if (text.find(',') != std::string_view::npos) {
    std::vector<Color> colors;
    std::ranges::transform(split(text, ','), std::back_inserter(colors), parseColor);
    return paletteOf(std::move(colors));
  }
  std::vector<std::string> names;
  std::ranges::transform(builtInPalettes(), std::back_inserter(names), &Palette::name);
  throw InputError(fmt::format("{} is not a .map or .gpl file, a list of colours, or one of {}{}",
                               quote(text), fmt::join(names, ", "), suggestion(text, names)));
}

}  // namespace gb
