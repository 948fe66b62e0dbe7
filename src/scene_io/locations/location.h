// The places of other programs, all in the Mandelbrot set. Bad input throws InputError.
#pragma once

#include <optional>

#include "scene_io/scene_draft.h"

namespace gb {

struct Location {
  std::string title{};
  DecimalComplex center = -0.5;
  Decimal span = 3;
  std::int64_t limit = EscapeTime{}.maxIterations;
  // What else the file sets.
  std::vector<std::string> leftOut{};

  void leaveOut(std::string_view name);
};

Location parseKallesFraktaler(std::string_view text);
// The first entry, unless one is named.
Location parseFractint(std::string_view text, const std::string& entry);
Location parseXaos(std::string_view text);

bool isLocationName(const Path& path);
// By the path's extension.
SceneDraft parseLocationFile(std::string_view bytes, const Path& path, const std::string& entry = {});
SceneDraft draftOf(const Location& location, const std::string& fileName);

// For the readers: one number, with no sums or units.
Decimal parsePlainNumber(std::string_view text);
Decimal parsePositive(std::string_view text);
std::int64_t parseLimit(std::string_view text);
[[noreturn]] void refuseFractal(std::string_view name);

}  // namespace gb
