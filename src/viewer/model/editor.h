// The scene as the panels have it, which may be wrong for a while, and the last one that was right.
#pragma once

#include <bitset>
#include <deque>
#include <functional>

#include "base/error.h"
#include "kernels/picture/tone.h"
#include "scene/scene.h"
#include "scene/slot.h"
#include "viewer/model/playhead.h"

namespace gb {

class Editor {
 public:
  explicit Editor(const Scene& scene)
      : draft(scene),
        valid_(scene),
        checked_(scene),
        still_(scene),
        history_{scene},
        levels_(scene.animation.heard.levels) {
    commit();
  }

  // Accepts the draft if it is valid, and otherwise only its view, so that the last picture can be explored.
  void commit();

  // While `edit` runs, the draft has its tracks' values at the playhead. Changes to those become keyframes.
  void editPosed(const std::function<void()>& edit);
  void removeChannel(std::size_t channel);

  // Gives each new name in the formulas a value, and puts the values of unused names aside.
  void followFormulas();

  // Gives the pulses their levels, in this scene and all later ones.
  void hear(std::shared_ptr<const BandLevels> levels);

  // Makes all changes since the last call one step of the history. Returns whether there were any.
  bool endGesture();
  void undo();
  void redo();

  // The scene with the silenced channels dark.
  [[nodiscard]] Scene audible(Scene scene) const;
  // The valid scene at the playhead.
  [[nodiscard]] const Scene& still() const { return still_; }
  [[nodiscard]] const Scene& valid() const { return valid_; }
  [[nodiscard]] const std::optional<InputError>& error() const { return error_; }

  Scene draft;
  Playhead playhead;
  // For each channel. They are not part of the scene.
  std::bitset<kMaxChannels> muted;
  std::bitset<kMaxChannels> soloed;
  // Until the gesture ends. Remote gestures that follow each other share a step of the history, or a
  // performance would push all the hand's work out.
  bool isGestureRemote = false;

 private:
  struct Pose {
    Scene before;
    Scene posed;
  };

  void keyframeChanges(const Pose& pose);
  void keyframeMove(const Slot& slot, const Pose& pose);

  Scene valid_;
  Scene checked_;
  std::optional<double> checkedTime_;
  Scene still_;
  std::optional<Pose> pose_;
  std::optional<InputError> error_;
  Coefficients setAside_;
  std::deque<Scene> history_;
  std::size_t present_ = 0;
  bool isLastStepRemote_ = false;
  std::shared_ptr<const BandLevels> levels_;
};

}  // namespace gb
