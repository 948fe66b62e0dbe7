#include "scene_io/palette_file.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <charconv>

#include "base/encoding.h"
#include "base/error.h"
#include "base/pasted_text.h"
#include "base/text.h"
#include "scene_io/foreign_files.h"

namespace gb {
namespace {

constexpr std::size_t kFractintColors = 256;

bool holdsNoColor(std::string_view line) {
  const std::string lower = lowerCase(line);
  constexpr std::array kStarts{"#", ";", "//", "gimp palette", "name:", "columns:", "channels:"};
  return line.empty() ||
         std::ranges::any_of(kStarts, [&](const char* start) { return lower.starts_with(start); });
}

struct ColorLine {
  Color color;
  bool hasWords;
};

// In both formats, three levels start a line, and a name, an alpha or a comment may follow.
std::optional<ColorLine> parseColorLine(std::string_view line) {
  std::string spaced(line);
  std::ranges::replace_if(spaced, [](char letter) { return letter == ',' || letter == ';'; }, ' ');
  const std::vector<std::string_view> fields = words(spaced);
  std::array<std::uint8_t, 3> levels{};
  if (fields.size() < levels.size()) return std::nullopt;
  for (std::size_t index = 0; index < levels.size(); ++index) {
    const std::string_view field = fields[index];
    unsigned level = 0;
    const auto [end, error] = std::from_chars(field.data(), field.data() + field.size(), level);
    // Maps that were scaled up from 64 levels reach 256.
    if (error != std::errc{} || end != field.data() + field.size() || level > 256) return std::nullopt;
    levels.at(index) = static_cast<std::uint8_t>(std::min(level, 255U));
  }
  return ColorLine{{levels[0], levels[1], levels[2]}, fields.size() > levels.size()};
}

// Fractint stops after 256 colours, so people put notes there. Other programs write longer maps.
bool areNotes(std::span<const std::string_view> lines) {
  constexpr std::size_t kMostNotesLikeColors = 16;
  std::size_t colors = 0;
  bool anyHasWords = false;
  for (const std::string_view line : lines) {
    if (holdsNoColor(trim(line))) continue;
    const std::optional<ColorLine> read = parseColorLine(line);
    if (!read) return true;
    if (++colors > kMostNotesLikeColors) return false;
    anyHasWords = anyHasWords || read->hasWords;
  }
  return anyHasWords;
}

}  // namespace

Palette paletteOf(std::vector<Color> colors) {
  if (colors.size() > kMostPaletteColors) throw InputError("a palette has a limit of 65,536 colours");
  return {.colors = std::move(colors)};
}

Palette parsePaletteFile(std::string_view bytes) {
  const std::string text = withPlainSigns(withoutFence(decodeAsciiFile(bytes)));
  const std::vector<std::string_view> lines = split(text, '\n');
  const bool isGimps = lowerCase(trim(text).substr(0, 12)) == "gimp palette";
  std::vector<Color> colors;
  for (std::size_t index = 0; index < lines.size() && colors.size() <= kMostPaletteColors; ++index) {
    const std::string_view line = trim(lines[index]);
    if (holdsNoColor(line)) continue;
    if (colors.size() == kFractintColors && !isGimps && areNotes(std::span(lines).subspan(index))) break;
    const std::optional<ColorLine> read = parseColorLine(line);
    if (!read) {
      throw InputError("expected red, green and blue as whole numbers from 0 to 255, not " + quote(line),
                       {.line = index + 1});
    }
    colors.push_back(read->color);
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
    if (!isPlainFile(path)) {
      throw InputError("there is no palette file " + quote(path.string()));
    }
    return at({.file = path.string()}, [&] { return parsePaletteFile(readSmallFile(path)); });
  }
  if (const std::optional<std::string> kind = foreignKindOf(text))
    throw InputError(quote(text) + " is " + *kind + "; greenbrot reads palettes from .map and .gpl files");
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
