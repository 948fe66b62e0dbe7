#include "viewer/model/keyframe_editing.h"

#include <algorithm>
#include <cmath>

#include "animation/keyframing.h"
#include "viewer/model/beat_editing.h"

namespace gb {

double KeyframeEditing::snapped(double time, double reach) const {
  const double beat = nearestBeat(animation(), beats_, time);
  const bool isOnBeat = followsBeats() && std::abs(beat - time) <= reach;
  return std::clamp(isOnBeat ? beat : nearestFrame(animation(), time), 0.0, animation().duration);
}

void KeyframeEditing::growToHoldSelection() {
  if (selection.count() > 0 && selection.lastTime() > animation().duration + kSameTime)
    editor_.draft.animation.duration = selection.lastTime();
}

void KeyframeEditing::paste() {
  if (!canPaste()) return;
  selection = copied_.shifted(editor_.playhead.time() - copied_.firstTime());
  selection.putInto(editor_.draft);
  selection.follow(animation());
  growToHoldSelection();
}

void KeyframeEditing::remove() { replaceSelection({}); }

void KeyframeEditing::ease(Ease ease) { replaceSelection(selection.eased(ease)); }

void KeyframeEditing::snapToFrames() {
  replaceSelection(selection.retimed([&](double time) { return nearestFrame(animation(), time); }));
}

void KeyframeEditing::snapToBeats() {
  replaceSelection(
      selection.retimed([&](double time) { return std::max(0.0, nearestBeat(animation(), beats_, time)); }));
}

double KeyframeEditing::copiesToTheEnd(double period) const {
  return std::max(1.0, std::floor((animation().duration + kSameTime - selection.lastTime()) / period));
}

KeyframeEditing::Repetition KeyframeEditing::usualRepetition() const {
  const double own = selection.period();
  const double beat = followsBeats() ? 60 / beats_.tempo : 0;
  // A pattern that is a frame too long for its beats still fills just those.
  const double onBeats = beat > 0 ? std::max(1.0, std::ceil(own / beat - 0.2)) * beat : 1;
  const double period = beat > 0 || own == 0 ? onBeats : own;
  return {period, copiesToTheEnd(period)};
}

void KeyframeEditing::repeat(Repetition repetition) {
  // Beats may drift, so each copy starts on its own beat if the first one does.
  const double first = selection.firstTime();
  const double beats = followsBeats() ? repetition.period * beats_.tempo / 60 : 0.5;
  const bool keepsToBeats = std::abs(beats - std::round(beats)) < 0.02 &&
                            std::abs(nearestBeat(animation(), beats_, first) - first) < kSameTime;
  replaceSelection(
      selection.repeated(static_cast<std::size_t>(repetition.copies), repetition.period, [&](double time) {
        const double beat = nearestBeat(animation(), beats_, time);
        return keepsToBeats && std::abs(beat - time) < repetition.period / 2
                   ? beat
                   : first + nearestFrame(animation(), time - first);
      }));
  growToHoldSelection();
}

void KeyframeEditing::stepFrames(int frames) {
  editor_.playhead.plays = false;
  editor_.playhead.jumpTo(snapped(editor_.playhead.time() + frames / animation().fps, -1));
}

void KeyframeEditing::stepKeyframes(int way) {
  const double now = editor_.playhead.time();
  std::optional<double> nearest;
  for (const Track& track : animation().tracks) {
    for (const Keyframe& keyframe : track.keyframes) {
      const bool isAhead = way * (keyframe.time - now) > kSameTime && keyframe.time >= 0 &&
                           keyframe.time <= animation().duration;
      if (isAhead && (!nearest || way * (keyframe.time - *nearest) < 0)) nearest = keyframe.time;
    }
  }
  editor_.playhead.plays = false;
  editor_.playhead.jumpTo(nearest.value_or(now));
}

}  // namespace gb
