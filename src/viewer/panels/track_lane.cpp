#include "viewer/panels/track_lane.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "animation/curve.h"
#include "animation/keyframing.h"
#include "viewer/widgets/control_map.h"
#include "viewer/widgets/keyframe_button.h"

namespace gb {
namespace {

// It reaches past the axis, so that a keyframe at either end can be held.
void beginLane(const TimeAxis& axis, float height, bool isSelected) {
  const float margin = ImGui::GetFontSize() / 2;
  ImGui::SetCursorScreenPos({axis.left - margin, ImGui::GetCursorScreenPos().y});
  named("lane", ImGui::InvisibleButton("lane", {axis.right - axis.left + 2 * margin, height}));
  ImGui::GetWindowDrawList()->AddRectFilled(
      ImGui::GetItemRectMin(), ImGui::GetItemRectMax(),
      ImGui::GetColorU32(isSelected ? ImGuiCol_FrameBg : ImGuiCol_Header), ImGui::GetStyle().FrameRounding);
}

void scrub(Playhead& playhead, const TimeAxis& axis) {
  if (ImGui::IsItemActive()) playhead.jumpTo(axis.timeAt(ImGui::GetMousePos().x));
}

void drawPlayhead(const Playhead& playhead, const TimeAxis& axis) {
  const float x = axis.placeOf(playhead.time());
  ImGui::GetWindowDrawList()->AddLine({x, ImGui::GetItemRectMin().y}, {x, ImGui::GetItemRectMax().y},
                                      ImGui::GetColorU32(ImGuiCol_CheckMark), 2);
}

// Draws each part of the value in the last item. Returns the height at which a value's first part lies.
std::function<float(const Parts&)> drawCurves(const Track& track, const Animation& animation,
                                              const TimeAxis& axis) {
  constexpr std::size_t kPoints = 200;
  const TrackCurve curve(track, animation);
  const auto scaled = [isSpan = track.target == "view.span"](const Decimal& value) {
    return isSpan ? value.log() : value.rounded();
  };
  std::vector<Parts> values(kPoints);
  for (std::size_t point = 0; point < kPoints; ++point)
    values[point] = curve.at(axis.duration * static_cast<double>(point) / (kPoints - 1));
  std::size_t parts = Slot(track.target).partCount();
  if (parts == 2 &&
      std::ranges::all_of(track.keyframes, [](const Keyframe& keyframe) { return keyframe.value[1] == 0; }))
    parts = 1;
  std::vector<double> heights;
  for (const Parts& value : values)
    std::ranges::transform(std::span(value).first(parts), std::back_inserter(heights), scaled);
  const auto [least, greatest] = std::ranges::minmax(heights);
  const float margin = ImGui::GetFontSize() / 2;
  const auto heightOf = [=, top = ImGui::GetItemRectMin().y + margin,
                         bottom = ImGui::GetItemRectMax().y - margin](const Decimal& value) {
    return std::lerp(bottom, top,
                     greatest > least ? static_cast<float>(std::clamp(
                                            (scaled(value) - least) / (greatest - least), 0.0, 1.0))
                                      : 0.5F);
  };
  constexpr std::array kOfLevels{IM_COL32(235, 110, 110, 255), IM_COL32(110, 210, 130, 255),
                                 IM_COL32(120, 160, 250, 255)};
  for (std::size_t part = parts; part-- > 0;) {
    std::array<ImVec2, kPoints> line{};
    for (std::size_t point = 0; point < kPoints; ++point)
      line.at(point) = {std::lerp(axis.left, axis.right, static_cast<float>(point) / (kPoints - 1)),
                        heightOf(values[point].at(part))};
    const ImU32 plain = part == 0 ? ImGui::GetColorU32(ImGuiCol_Text) : kOfLevels[2];
    ImGui::GetWindowDrawList()->AddPolyline(line.data(), kPoints, parts == 3 ? kOfLevels.at(part) : plain, 0,
                                            1.3F);
  }
  return [heightOf](const Parts& value) { return heightOf(value[0]); };
}

void followHand(Editor& editor, const Track& track, const TimeAxis& axis) {
  Playhead& playhead = editor.playhead;
  bool& holdsKeyframe = *ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID("holds a keyframe"));
  const float hand = ImGui::GetMousePos().x;
  if (ImGui::IsItemActivated()) {
    const auto distance = [&](const Keyframe& keyframe) {
      return std::abs(axis.placeOf(keyframe.time) - hand);
    };
    const Keyframe& nearest = *std::ranges::min_element(track.keyframes, {}, distance);
    holdsKeyframe = distance(nearest) < ImGui::GetFontSize() / 2;
    if (holdsKeyframe) playhead.jumpTo(nearest.time);
    playhead.plays = playhead.plays && !holdsKeyframe;
  }
  if (!holdsKeyframe) return scrub(playhead, axis);
  if (ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left) &&
      moveKeyframe(editor.draft.animation, track.target, playhead.time(), axis.timeAt(hand)))
    playhead.jumpTo(axis.timeAt(hand));
}

}  // namespace

void drawRuler(Playhead& playhead, const TimeAxis& axis) {
  const float em = ImGui::GetFontSize();
  const ControlGroup group("ruler");
  beginLane(axis, 1.3F * em, true);
  scrub(playhead, axis);
  // One, two or five times a power of ten, with room for its label.
  const double least = axis.duration * double{3.5F * em / std::max(axis.right - axis.left, em)};
  double step = std::pow(10, std::floor(std::log10(least)));
  for (const double factor : {2.0, 2.5, 2.0}) step *= step < least ? factor : 1;
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImU32 faint = ImGui::GetColorU32(ImGuiCol_TextDisabled);
  for (int mark = 0; mark * step <= axis.duration; ++mark) {
    const float x = axis.placeOf(mark * step);
    canvas.AddLine({x, ImGui::GetItemRectMin().y + 0.6F * em}, {x, ImGui::GetItemRectMax().y}, faint);
    if (x + 2 * em < axis.right)
      canvas.AddText({x + 0.25F * em, ImGui::GetItemRectMin().y + 0.1F * em}, faint,
                     fmt::format("{:g}", mark * step).c_str());
  }
  drawPlayhead(playhead, axis);
}

bool drawTrackLane(Editor& editor, std::size_t track, const TimeAxis& axis, bool isSelected) {
  const Track& own = editor.draft.animation.tracks[track];
  beginLane(axis, ImGui::GetFontSize() * (isSelected ? 3.6F : 1.1F), isSelected);
  followHand(editor, own, axis);
  std::function<float(const Parts&)> heightOf = [](const Parts& /*value*/) {
    return (ImGui::GetItemRectMin().y + ImGui::GetItemRectMax().y) / 2;
  };
  if (isSelected) heightOf = drawCurves(own, editor.draft.animation, axis);
  drawPlayhead(editor.playhead, axis);
  const Keyframe* current =
      isSelected ? findKeyframeAt(editor.draft.animation, own.target, editor.playhead.time()) : nullptr;
  float lastPlace = -1;
  for (const Keyframe& keyframe : own.keyframes) {
    const float x = axis.placeOf(keyframe.time);
    // Recorded moves have more keyframes than there are pixels.
    if (keyframe.time < 0 || keyframe.time > axis.duration || (x < lastPlace + 2 && &keyframe != current))
      continue;
    drawDiamond({x, heightOf(keyframe.value)}, &keyframe == current ? IM_COL32_WHITE : kKeyframeColor, true);
    lastPlace = x;
  }
  return ImGui::IsItemActivated();
}

bool drawSpinLane(Playhead& playhead, const Spin& spin, const TimeAxis& axis, bool isSelected) {
  beginLane(axis, ImGui::GetFontSize() * 1.1F, isSelected);
  scrub(playhead, axis);
  const std::string text = fmt::format("{:g} {} about ({:g})", spin.turns, spin.turns == 1 ? "turn" : "turns",
                                       fmt::join(spin.axis, ", "));
  ImGui::GetWindowDrawList()->AddText({axis.left + ImGui::GetFontSize() / 2, ImGui::GetItemRectMin().y},
                                      ImGui::GetColorU32(ImGuiCol_TextDisabled), text.c_str());
  drawPlayhead(playhead, axis);
  return ImGui::IsItemActivated();
}

}  // namespace gb
