// The scene as the panels have it, which may be wrong for a while, and the last one that was right.
#pragma once

#include <bitset>
#include <deque>

#include "base/error.h"
#include "kernels/tone.h"
#include "scene/scene.h"

namespace gb {

class Editor {
 public:
  explicit Editor(const Scene& scene) : draft(scene), valid_(scene), checked_(scene), history_{scene} {}

  // Takes the draft over if it is right. Otherwise only its view is, so that the last picture can be
  // explored.
  void commit();

  // Gives each new name in the formulas a value, and puts the values of unused names aside.
  void followFormulas();

  // Makes all changes since the last call one step of the history. Returns whether there were any.
  bool endGesture();
  void undo();
  void redo();

  // The valid scene with the silenced channels dark.
  [[nodiscard]] Scene audible() const;
  [[nodiscard]] const Scene& valid() const { return valid_; }
  [[nodiscard]] const std::optional<InputError>& error() const { return error_; }

  Scene draft;
  // For each channel. They are not part of the scene.
  std::bitset<kMaxChannels> muted;
  std::bitset<kMaxChannels> soloed;

 private:
  Scene valid_;
  Scene checked_;
  std::optional<InputError> error_;
  Coefficients setAside_;
  std::deque<Scene> history_;
  std::size_t present_ = 0;
};

}  // namespace gb
