// Explains a picture that is blank, flat or cut off.
#pragma once

#include "scene/scene.h"

namespace gb {

// What came of a render.
enum class Sight : std::uint8_t {
  kPicture,
  // The densities or escape times differ, but their colours do not.
  kFlatColors,
  kFlat,
};

struct Setting {
  std::string key;
  // As --set takes it.
  std::string value;
};

struct Advice {
  std::string cause;
  std::vector<Setting> fix;
  bool isOfPrecision = false;
  // The fix brings some picture, and a fit would frame it too.
  bool suitsAFit = false;

  // Such as "orbit.start = c".
  [[nodiscard]] std::string describeFix() const;
  // The whole warning.
  [[nodiscard]] std::string text() const;
  void applyTo(Scene& scene) const;
};

// For a valid still whose formula and start give nothing to see, which needs no render to tell.
std::optional<Advice> adviseOnFormula(const Scene& scene);

// For a valid still. A flat one always gets advice. Only then may this take more than a moment.
std::optional<Advice> adviseOn(const Scene& scene, Sight sight);

}  // namespace gb
