#include "viewer/model/editor.h"

#include <algorithm>
#include <utility>

#include "animation/keyframing.h"
#include "animation/stills.h"
#include "formula/names.h"

namespace gb {

void Editor::commit() {
  draft.animation.heard.levels = valid_.animation.heard.levels = levels_;
  if (draft == checked_ && draft.animation.heard.folder == checked_.animation.heard.folder &&
      checkedTime_ == playhead.time())
    return;
  checked_ = draft;
  checkedTime_ = playhead.time();
  error_.reset();
  try {
    validate(draft);
    valid_ = draft;
  } catch (const InputError& error) {
    error_ = error;
    if (draft.view.span >= leastSpan(valid_.mode)) valid_.view = draft.view;
  }
  try {
    still_ = validStillAt(valid_, playhead.time());
  } catch (const InputError& error) {
    error_ = error;
  }
}

void Editor::hear(std::shared_ptr<const BandLevels> levels) {
  levels_ = std::move(levels);
  checkedTime_.reset();
  commit();
}

void Editor::editPosed(const std::function<void()>& edit) {
  pose_ = {draft, poseAt(draft, playhead.time())};
  draft = pose_->posed;
  edit();
  if (const std::optional<Pose> pose = std::exchange(pose_, std::nullopt)) keyframeChanges(*pose);
}

void Editor::keyframeChanges(const Pose& pose) {
  const auto hasMoved = [&](const Slot& slot) {
    return slot.isIn(draft) && slot.isIn(pose.posed) && slot.read(draft) != slot.read(pose.posed);
  };
  for (const Track& track : pose.posed.animation.tracks) {
    const Slot slot(track.target);
    if (!slot.isIn(draft)) removeKeyframes(draft.animation, track.target, -HUGE_VAL, HUGE_VAL);
    if (draft.animation.findTrack(track.target) == nullptr) continue;
    if (hasMoved(slot)) keyframeMove(slot, pose);
    if (slot.isIn(pose.before)) slot.copy(pose.before, draft);
  }
  std::erase_if(draft.animation.pulses, [&](const Pulse& pulse) { return !Slot(pulse.target).isIn(draft); });
  if (!playhead.recordsMoves) return;
  for (const std::string& target : allTargets(draft)) {
    const Slot slot(target);
    if (draft.animation.findTrack(target) == nullptr && hasMoved(slot)) keyframeMove(slot, pose);
  }
}

void Editor::keyframeMove(const Slot& slot, const Pose& pose) {
  Animation& animation = draft.animation;
  // Otherwise a held slider would leave keyframes all along, unasked.
  playhead.plays = playhead.plays && playhead.recordsMoves;
  const double start = playhead.plays ? playhead.timeBefore() : 0;
  if (playhead.plays) removeKeyframes(animation, slot.name(), start + 0.5 / animation.fps, playhead.time());
  // The move starts from where the value stood.
  if (playhead.plays ? findKeyframeAt(animation, slot.name(), start) == nullptr
                     : animation.findTrack(slot.name()) == nullptr)
    setKeyframe(animation, slot.name(), start, slot.read(pose.posed));
  setKeyframe(animation, slot.name(), playhead.time(), slot.read(draft));
}

void Editor::removeChannel(std::size_t channel) {
  muted = soloed = {};
  gb::removeChannel(draft, channel);
  if (!pose_) return;
  gb::removeChannel(pose_->before, channel);
  gb::removeChannel(pose_->posed, channel);
}

bool Editor::endGesture() {
  constexpr std::size_t kLongestHistory = 1000;
  const bool isRemote = std::exchange(isGestureRemote, false);
  commit();
  if (valid_ == history_[present_]) return false;
  const bool sharesStep =
      std::exchange(isLastStepRemote_, isRemote) && isRemote && present_ + 1 == history_.size();
  history_.resize(present_ + (sharesStep ? 0 : 1));
  history_.push_back(valid_);
  if (history_.size() > kLongestHistory) history_.pop_front();
  present_ = history_.size() - 1;
  return true;
}

void Editor::undo() {
  endGesture();
  // A wrong draft is itself the step to take back.
  if (draft == valid_ && present_ > 0) --present_;
  draft = history_[present_];
  commit();
}

void Editor::redo() {
  endGesture();
  if (present_ + 1 < history_.size()) draft = history_[++present_];
  commit();
}

Scene Editor::audible(Scene scene) const {
  const bool anySoloed = (soloed << (kMaxChannels - scene.channels.size())).any();
  for (std::size_t channel = 0; channel < scene.channels.size(); ++channel) {
    if (anySoloed ? soloed[channel] : !muted[channel]) continue;
    scene.channels[channel].gain = 0;
    removeKeyframes(scene.animation, parameterAt("channel.gain").keyFor(channel), -HUGE_VAL, HUGE_VAL);
    std::erase_if(scene.animation.pulses, [&](const Pulse& pulse) {
      return pulse.target == parameterAt("channel.gain").keyFor(channel);
    });
  }
  return scene;
}

void Editor::followFormulas() {
  // commit() reports it, with its key.
  if (!draft.orbit.formula.isReadable() || !draft.orbit.start.isReadable()) return;
  std::vector<std::string> names = draft.orbit.formula.names();
  std::ranges::copy(draft.orbit.start.names(), std::back_inserter(names));
  for (const auto& [name, value] : draft.coefficients) {
    setAside_[name] = value;
    // Its keyframes must outlast a slip of the finger.
    if (isAnimated(draft.animation, "coefficients." + name)) names.push_back(name);
  }
  draft.coefficients.clear();
  for (const std::string& name : names) {
    if (!usualMeaning(name) || setAside_.contains(name))
      draft.coefficients[name] = setAside_.try_emplace(name, 1.0).first->second;
  }
}

}  // namespace gb
