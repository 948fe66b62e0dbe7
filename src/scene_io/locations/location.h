// The places of other programs, all under a power of z plus a constant. Bad input throws InputError.
#pragma once

#include <optional>

#include "scene/color.h"
#include "scene_io/scene_draft.h"

namespace gb {

struct Location {
  std::string title{};
  DecimalComplex center = -0.5;
  Decimal span = 3;
  double rotation = 0;
  bool flip = false;
  ImageSize image{};
  // It may be above our own limit.
  double limit = static_cast<double>(EscapeTime{}.maxIterations);

  Complex exponent = 2;
  // What a pixel stands for, as a formula in c.
  std::string point = "c";
  // If set, orbits start at the point, and each step adds this.
  std::optional<DecimalComplex> juliaConstant{};
  // Otherwise each step adds the point. The first z is this, plus the point if it `startsAtPoint`.
  DecimalComplex start{};
  bool startsAtPoint = false;
  double ownRadius = 2;

  // One for each escape time, in turn.
  std::vector<Color> colors{};
  Color inside{};
  // What changes the shape or the framing there, and cannot be drawn here.
  std::vector<std::string> leftOut{};

  // Gives the picture those proportions. `span` must be the frame's height.
  void frameAs(double widthOverHeight);
};

Location parseKallesFraktaler(std::string_view text);
// The first entry that holds a place, unless one is named.
Location parseFractint(std::string_view text, const std::string& entry);
Location parseXaos(std::string_view text);
Location parseFraktaler3(std::string_view text);

bool isLocationName(const Path& path);
// By the path's extension.
SceneDraft parseLocationFile(std::string_view bytes, const Path& path, const std::string& entry = {});

// For the readers: one number, with no sums or units. Digits that no view can show are cut.
Decimal parsePlainNumber(std::string_view text);
Decimal parsePositive(std::string_view text);
// One that a formula or an angle can hold.
double parseModest(std::string_view text);
double parseLimit(std::string_view text);
[[noreturn]] void refuseFractal(std::string_view name);

// The value of `colors=` in a .par file: all 256, or none if the text is damaged.
std::vector<Color> parseFractintColors(std::string_view text);

}  // namespace gb
