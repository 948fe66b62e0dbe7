// The scene as the panels have it, which may be wrong for a while, and the last one that was right.
#pragma once

#include "base/error.h"
#include "scene/scene.h"

namespace gb {

class Editor {
 public:
  explicit Editor(const Scene& scene) : draft(scene), valid_(scene), checked_(scene) {}

  // Takes the draft over if it is right. Otherwise only its view is, so that the last picture can be explored.
  void commit();

  // Gives each new name in the formulas a value, and puts the values of unused names aside.
  void followFormulas();

  [[nodiscard]] const Scene& valid() const { return valid_; }
  [[nodiscard]] const std::optional<InputError>& error() const { return error_; }

  Scene draft;

 private:
  Scene valid_;
  Scene checked_;
  std::optional<InputError> error_;
  Coefficients setAside_;
};

}  // namespace gb
