// What the timeline's buttons and keys do to the selected keyframes and the playhead.
#pragma once

#include "animation/keyframe_selection.h"
#include "sound/beats.h"
#include "viewer/model/editor.h"

namespace gb {

class KeyframeEditing {
 public:
  struct Repetition {
    double period = 1;
    double copies = 1;
  };

  KeyframeEditing(Editor& editor, const Beats& beats) : editor_(editor), beats_(beats) {}

  [[nodiscard]] bool hasBeats() const { return !beats_.times.empty(); }
  // The time of the nearest frame or, if beats attract and one is within `reach` seconds, of that beat.
  [[nodiscard]] double snapped(double time, double reach) const;

  void selectAll() { selection = KeyframeSelection::allOf(animation()); }
  void copy() { copied_ = selection; }
  [[nodiscard]] bool canPaste() const { return copied_.count() > 0; }
  // At the playhead.
  void paste();
  void remove();
  void ease(Ease ease);
  void snapToFrames();
  void snapToBeats();
  // The one that carries the selection on evenly to the end.
  [[nodiscard]] Repetition usualRepetition() const;
  [[nodiscard]] double copiesToTheEnd(double period) const;
  // The animation grows to hold the copies.
  void repeat(Repetition repetition);

  void stepFrames(int frames);
  // To the next keyframe of any track, or with a way of -1 to the one before.
  void stepKeyframes(int way);

  KeyframeSelection selection;
  bool beatsAttract = true;

 private:
  [[nodiscard]] const Animation& animation() const { return editor_.draft.animation; }
  [[nodiscard]] bool followsBeats() const { return beatsAttract && hasBeats(); }
  void replaceSelection(const KeyframeSelection& others) { selection.replaceIn(editor_.draft, others); }
  void growToHoldSelection();

  Editor& editor_;
  const Beats& beats_;
  KeyframeSelection copied_;
};

}  // namespace gb
