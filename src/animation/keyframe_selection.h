// Edits several keyframes at once. A selection is a list of tracks that hold only the chosen keyframes.
#pragma once

#include <functional>

#include "scene/scene.h"

namespace gb {

class KeyframeSelection {
 public:
  [[nodiscard]] static KeyframeSelection allOf(const Animation& animation);

  void add(const std::string& target, const Keyframe& keyframe);
  void remove(const std::string& target, double time);
  // Forgets those that the animation no longer has, and takes the values of the others from it.
  void follow(const Animation& animation);

  [[nodiscard]] bool has(std::string_view target, double time) const;
  [[nodiscard]] std::size_t count() const;
  [[nodiscard]] const std::vector<Track>& tracks() const { return chosen_.tracks; }
  // These three need a keyframe or more.
  [[nodiscard]] double firstTime() const;
  [[nodiscard]] double lastTime() const;
  // After this long, a copy carries the pattern on evenly. A lone keyframe has no pattern, and gives 0.
  [[nodiscard]] double period() const;

  // The same keyframes at other times. Of two that meet, the later stays.
  [[nodiscard]] KeyframeSelection retimed(const std::function<double(double)>& newTime) const;
  [[nodiscard]] KeyframeSelection shifted(double seconds) const;
  // With that many copies after it. `snap` moves the start of each copy.
  [[nodiscard]] KeyframeSelection repeated(std::size_t copies, double period,
                                           const std::function<double(double)>& snap) const;
  [[nodiscard]] KeyframeSelection eased(Ease ease) const;

  // They replace any keyframes at their times. Targets that the scene lacks are passed over.
  void putInto(Scene& scene) const;
  void removeFrom(Animation& animation) const;
  // Takes these out of the scene, puts the others in, and becomes them. The tracks keep their order.
  void replaceIn(Scene& scene, KeyframeSelection others);

 private:
  Animation chosen_;
};

}  // namespace gb
