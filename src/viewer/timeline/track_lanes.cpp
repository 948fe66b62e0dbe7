#include "viewer/timeline/track_lanes.h"

#include <fmt/format.h>

#include "viewer/widgets/animating.h"
#include "viewer/widgets/control_map.h"
#include "viewer/widgets/wording.h"

namespace gb {
namespace {

// Of the curves in the last item.
float topOfPlot() { return ImGui::GetItemRectMin().y + ImGui::GetFontSize() / 2; }
float bottomOfPlot() { return ImGui::GetItemRectMax().y - ImGui::GetFontSize() / 2; }

bool isBetween(float value, float end, float otherEnd) { return (value - end) * (value - otherEnd) <= 0; }

}  // namespace

std::vector<TrackLanes::Handle> TrackLanes::handlesOf(const Lanes& lanes, const Track& track,
                                                      bool isSelected) const {
  std::vector<Handle> handles;
  for (std::size_t part = 0; part < (isSelected ? plot_.parts() : 1); ++part) {
    for (const Keyframe& keyframe : track.keyframes) {
      if (!lanes.axis.shows(keyframe.time)) continue;
      const float share = isSelected ? plot_.shareOf(keyframe.value.at(part)) : 0.5F;
      handles.push_back({keyframe,
                         part,
                         {lanes.axis.placeOf(keyframe.time), std::lerp(bottomOfPlot(), topOfPlot(), share)}});
    }
  }
  return handles;
}

void TrackLanes::press(const Lanes& lanes, const Track& track, const std::vector<Handle>& handles,
                       bool isSelected) {
  const ImVec2 hand = ImGui::GetMousePos();
  const auto distance = [&](const Handle& handle) {
    return std::hypot(handle.place.x - hand.x, handle.place.y - hand.y);
  };
  const auto nearest = std::ranges::min_element(handles, {}, distance);
  const bool isHeld = nearest != handles.end() && distance(*nearest) < 0.65F * ImGui::GetFontSize();
  KeyframeSelection& selection = lanes.keyframes.selection;
  const bool wasChosen = isHeld && selection.has(track.target, nearest->keyframe.time);
  if (!wasChosen && !ImGui::GetIO().KeyShift) selection = {};
  if (wasChosen && ImGui::GetIO().KeyShift) return selection.remove(track.target, nearest->keyframe.time);
  if (isHeld) {
    selection.add(track.target, nearest->keyframe);
    lanes.editor.playhead.plays = false;
    lanes.editor.playhead.jumpTo(nearest->keyframe.time);
  }
  drag_ = {Drag::Kind::kUndecided,
           hand,
           lanes.editor.draft.animation.tracks,
           selection,
           track.target,
           isHeld ? std::optional(*nearest) : std::nullopt,
           isSelected ? bottomOfPlot() - topOfPlot() : 0};
}

void TrackLanes::click(const Lanes& lanes, const Drag& drag) {
  if (!drag.held) return lanes.editor.playhead.jumpTo(lanes.snapped(lanes.axis.timeAt(drag.start.x)));
  if (!ImGui::GetIO().KeyShift) lanes.keyframes.selection = {};
  lanes.keyframes.selection.add(drag.target, drag.held->keyframe);
}

// It starts from the tracks as they were, so a keyframe that is passed over comes back.
void TrackLanes::move(const Lanes& lanes, const Drag& drag, const Handle& held) const {
  Scene& scene = lanes.editor.draft;
  KeyframeSelection moved;
  const ImVec2 hand = ImGui::GetMousePos();
  if (drag.kind == Drag::Kind::kTime) {
    const double wanted = lanes.snapped(held.keyframe.time + lanes.axis.secondsIn(hand.x - drag.start.x));
    const double shift = std::clamp(wanted - held.keyframe.time, std::min(0.0, -drag.selection.firstTime()),
                                    std::max(0.0, scene.animation.duration - drag.selection.lastTime()));
    moved = drag.selection.shifted(shift);
    lanes.editor.playhead.jumpTo(held.keyframe.time + shift);
  } else {
    moved = drag.selection;
    const Slot slot(drag.target);
    Scene scratch = scene;
    for (Keyframe keyframe :
         std::ranges::find(drag.selection.tracks(), drag.target, &Track::target)->keyframes) {
      Decimal& part = keyframe.value.at(held.part);
      part = plot_.raised(part, double{(drag.start.y - hand.y) / drag.height});
      // This keeps it within its limits.
      slot.write(scratch, keyframe.value);
      moved.add(drag.target, {keyframe.time, slot.read(scratch), keyframe.ease});
      if (keyframe.time == held.keyframe.time)
        ImGui::SetTooltip(
            "%s",
            describeNumber(slot.read(scratch).at(held.part).rounded(), unitOf(slot.parameter())).c_str());
    }
  }
  scene.animation.tracks = drag.tracks;
  lanes.keyframes.selection = drag.selection;
  lanes.keyframes.selection.replaceIn(scene, moved);
}

void TrackLanes::followHand(const Lanes& lanes) {
  if (!drag_) return;
  Drag& drag = *drag_;
  const ImVec2 hand = ImGui::GetMousePos();
  const ImVec2 moved{std::abs(hand.x - drag.start.x), std::abs(hand.y - drag.start.y)};
  if (!ImGui::IsMouseDown(ImGuiMouseButton_Left)) {
    if (drag.kind == Drag::Kind::kUndecided) click(lanes, drag);
    return drag_.reset();
  }
  if (drag.kind == Drag::Kind::kUndecided) {
    if (std::max(moved.x, moved.y) < ImGui::GetFontSize() / 4) return;
    const Drag::Kind along = moved.y > moved.x && drag.height > 0 ? Drag::Kind::kValue : Drag::Kind::kTime;
    drag.kind = drag.held ? along : Drag::Kind::kBox;
  }
  if (drag.held) return move(lanes, drag, *drag.held);
  // Each lane then adds its own.
  lanes.keyframes.selection = drag.selection;
  ImGui::GetForegroundDrawList()->AddRect({std::min(hand.x, drag.start.x), std::min(hand.y, drag.start.y)},
                                          {std::max(hand.x, drag.start.x), std::max(hand.y, drag.start.y)},
                                          IM_COL32_WHITE);
}

void TrackLanes::draw(const Lanes& lanes, const Track& track, bool isSelected) {
  lanes.begin(isSelected ? 4.2F : 1.1F, isSelected);
  if (isSelected) {
    plot_.update(track, lanes.editor.draft.animation, lanes.axis, drag_ && drag_->kind == Drag::Kind::kValue);
    plot_.draw(topOfPlot(), bottomOfPlot());
    Lanes::drawScale(plot_.describeEnd(true), plot_.describeEnd(false));
  }
  lanes.drawPlayhead();
  const std::vector<Handle> handles = handlesOf(lanes, track, isSelected);
  if (ImGui::IsItemActivated()) press(lanes, track, handles, isSelected);
  const ImVec2 hand = ImGui::GetMousePos();
  KeyframeSelection& selection = lanes.keyframes.selection;
  float lastPlace = -1;
  int count = 0;
  for (const auto& [keyframe, part, place] : handles) {
    // A box takes a stretch of time from each lane that it touches, whatever the values.
    if (drag_ && drag_->kind == Drag::Kind::kBox && isBetween(place.x, drag_->start.x, hand.x) &&
        std::min(drag_->start.y, hand.y) < ImGui::GetItemRectMax().y &&
        std::max(drag_->start.y, hand.y) >= ImGui::GetItemRectMin().y)
      selection.add(track.target, keyframe);
    // Recorded moves have more keyframes than there are pixels.
    if (std::abs(place.x - lastPlace) < 2) continue;
    lastPlace = place.x;
    drawDiamond(place, selection.has(track.target, keyframe.time) ? IM_COL32_WHITE : kKeyframeColor, true);
    if (part == 0)
      nameControlAt(fmt::format("keyframe {}", count++), {place.x - 1, place.y - 1},
                    {place.x + 1, place.y + 1});
  }
}

}  // namespace gb
