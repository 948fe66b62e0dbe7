// A PNG's image data: its alpha, and its packing on several threads, which libpng cannot do.
#pragma once

#include "develop/picture.h"

namespace gb {

struct PngStyle {
  // 8 or 16.
  int depth = 8;
  // If set, an alpha channel takes its place.
  std::optional<Color> clearedBackground{};
  // 0 is none.
  std::int64_t dpi = 0;

  [[nodiscard]] std::size_t samplesInAPixel() const { return clearedBackground ? 4 : 3; }
};

inline PngStyle pngStyleOf(const Scene& scene, int depth) {
  return {depth, scene.print.transparent ? std::optional(scene.tone.background) : std::nullopt,
          scene.print.dpi};
}

// A row as the file holds it.
void spellPngRow(std::span<const std::uint16_t> samples, const PngStyle& style,
                 std::span<std::uint8_t> bytes);

// Gives `take` the pieces of one zlib stream, in order. The bytes are the same on any number of threads.
void packPngRows(const Picture& picture, const PngStyle& style, unsigned threads,
                 const std::function<void(std::span<const std::uint8_t>)>& take);

// RGB becomes straight RGBA, right to `depth` bits. Each pixel gets the least alpha that lets some colour,
// laid over the background, give it back.
void takeOutBackground(std::span<const std::uint16_t> opaque, Color background, int depth,
                       std::span<std::uint16_t> clear);
void layOverBackground(std::span<const std::uint16_t> clear, Color background,
                       std::span<std::uint16_t> opaque);

}  // namespace gb
