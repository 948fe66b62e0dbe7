#include "viewer/timeline/lanes.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "animation/stills.h"
#include "viewer/widgets/control_map.h"
#include "viewer/widgets/plane_pen.h"
#include "viewer/widgets/theme.h"
#include "viewer/widgets/wording.h"

namespace gb {
namespace {

void noteInLane(const TimeAxis& axis, const std::string& text) {
  ImGui::GetWindowDrawList()->AddText({axis.left + ImGui::GetFontSize() / 2, ImGui::GetItemRectMin().y},
                                      ImGui::GetColorU32(ImGuiCol_TextDisabled), text.c_str());
}

std::string describeMark(double time, double step) {
  if (time < 60) return fmt::format("{:g} s", time);
  const int decimals = std::max(0, static_cast<int>(std::ceil(-std::log10(step) - 1e-9)));
  return fmt::format("{:.0f}:{:0{}.{}f}", std::floor(time / 60), std::fmod(time, 60),
                     decimals > 0 ? 3 + decimals : 2, decimals);
}

}  // namespace

// It reaches past the axis, so that a keyframe at either end can be held.
void Lanes::begin(float height, bool isSelected) const {
  const float em = ImGui::GetFontSize();
  ImGui::SetCursorScreenPos({axis.left - em / 2, ImGui::GetCursorScreenPos().y});
  named("lane", ImGui::InvisibleButton("lane", {axis.right - axis.left + em, std::round(height * em)}));
  ImGui::GetWindowDrawList()->AddRectFilled(
      ImGui::GetItemRectMin(), ImGui::GetItemRectMax(),
      ImGui::GetColorU32(isSelected ? ImGuiCol_FrameBg : ImGuiCol_Header), ImGui::GetStyle().FrameRounding);
}

double Lanes::snapped(double time) const {
  return keyframes.snapped(time, axis.secondsIn(ImGui::GetFontSize() / 3));
}

void Lanes::beginScrubbing(float height, bool isSelected) const {
  begin(height, isSelected);
  if (ImGui::IsItemActive()) editor.playhead.jumpTo(snapped(axis.timeAt(ImGui::GetMousePos().x)));
}

void Lanes::drawPlayhead() const {
  if (!axis.shows(editor.playhead.time())) return;
  const float x = std::round(axis.placeOf(editor.playhead.time()));
  ImGui::GetWindowDrawList()->AddRectFilled({x - 1, ImGui::GetItemRectMin().y},
                                            {x + 1, ImGui::GetItemRectMax().y},
                                            ImGui::GetColorU32(ImGuiCol_CheckMark));
}

void Lanes::drawScale(const std::string& greatest, const std::string& least) {
  const auto write = [](const std::string& text, float y) {
    const float x =
        ImGui::GetItemRectMin().x - ImGui::CalcTextSize(text.c_str()).x - ImGui::GetFontSize() / 3;
    ImGui::GetWindowDrawList()->AddText({x, y}, ImGui::GetColorU32(ImGuiCol_TextDisabled), text.c_str());
  };
  write(greatest, ImGui::GetItemRectMin().y);
  write(least, ImGui::GetItemRectMax().y - ImGui::GetFontSize());
}

void Lanes::drawColumns(const std::function<double(double, double)>& heightOf, float anchor,
                        ImU32 color) const {
  const float width = std::round(ImGui::GetFontSize() / 8);
  const float room = ImGui::GetItemRectSize().y - 2;
  const float base = ImGui::GetItemRectMin().y + 1 + anchor * room;
  for (int column = 0; column < static_cast<int>((axis.right - axis.left) / width); ++column) {
    const float x = std::round(axis.left) + static_cast<float>(column) * width;
    const float height =
        std::round(room * static_cast<float>(heightOf(axis.timeAt(x), axis.timeAt(x + width))));
    if (height > 0)
      ImGui::GetWindowDrawList()->AddRectFilled({x, base - anchor * height},
                                                {x + width, base + (1 - anchor) * height}, color);
  }
}

void Lanes::drawRuler() const {
  const float em = ImGui::GetFontSize();
  const ControlGroup group("ruler");
  beginScrubbing(1.3F, true);
  const double least = axis.secondsIn(4 * em);
  const double step = least > 20 ? 30 * roundStep(least / 30) : roundStep(least);
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImU32 faint = ImGui::GetColorU32(ImGuiCol_TextDisabled);
  for (auto mark = std::lround(std::ceil(axis.start / step)); static_cast<double>(mark) * step <= axis.end;
       ++mark) {
    const double time = static_cast<double>(mark) * step;
    const float x = std::round(axis.placeOf(time));
    canvas.AddRectFilled({x, ImGui::GetItemRectMin().y + 0.6F * em}, {x + 1, ImGui::GetItemRectMax().y},
                         faint);
    if (x + 2.5F * em < axis.right)
      canvas.AddText({x + 0.25F * em, ImGui::GetItemRectMin().y + 0.1F * em}, faint,
                     describeMark(time, step).c_str());
  }
  drawPlayhead();
}

void Lanes::drawBeats(const Beats& beats) const {
  // Any closer, they would hide the waveform.
  if (beats.tempo == 0 || 60 / beats.tempo < axis.secondsIn(4)) return;
  for (const double beat : beats.times) {
    const double time = beat - editor.draft.animation.soundStart;
    const float x = std::round(axis.placeOf(time));
    if (axis.shows(time))
      ImGui::GetWindowDrawList()->AddRectFilled({x, ImGui::GetItemRectMin().y},
                                                {x + 1, ImGui::GetItemRectMax().y},
                                                ImGui::GetColorU32(ImGuiCol_Text, 0.6F));
  }
}

void Lanes::drawSound(const Music& music, bool isSelected) const {
  beginScrubbing(1.9F, isSelected);
  if (const SoundAnalysis* analysis = music.analysis()) {
    const std::vector<float>& peaks = analysis->peaks;
    const float loudest = std::max(1e-3F, std::ranges::max(peaks));
    const auto peakAt = [&](double time, std::ptrdiff_t further) {
      const auto index =
          static_cast<std::ptrdiff_t>((editor.draft.animation.soundStart + time) * kLevelsPerSecond);
      return peaks.begin() + std::clamp<std::ptrdiff_t>(index + further, 0, std::ssize(peaks));
    };
    drawColumns(
        [&](double from, double to) {
          return peakAt(from, 0) == peaks.end() ? 0
                                                : *std::max_element(peakAt(from, 0), peakAt(to, 1)) / loudest;
        },
        0.5F, faded(kSoundColor, 0.65));
  } else {
    noteInLane(axis, music.isReading() ? "Reading the sound..." : "The sound cannot be read.");
  }
  drawBeats(music.beats());
  drawPlayhead();
}

void Lanes::drawSpin(const Spin& spin, bool isSelected) const {
  beginScrubbing(1.1F, isSelected);
  noteInLane(axis, fmt::format("{:g} {} about ({:g})", spin.turns, spin.turns == 1 ? "turn" : "turns",
                               fmt::join(spin.axis, ", ")));
  drawPlayhead();
}

void Lanes::drawPulse(const Pulse& pulse, bool isSelected) const {
  // A column may be many beats wide, and one look at it could miss them all.
  constexpr int kLooks = 4;
  beginScrubbing(isSelected ? 3.0F : 1.1F, isSelected);
  const bool lowers = pulse.amount.real() < 0;
  drawColumns(
      [&](double from, double to) {
        double level = 0;
        for (int look = 0; look < kLooks; ++look)
          level = std::max(level, levelAt(editor.valid().animation, pulse,
                                          std::lerp(from, to, double{1} * look / kLooks)));
        return level;
      },
      lowers ? 0 : 1, kSoundColor);
  if (const Slot slot(pulse.target); isSelected && slot.isIn(editor.draft)) {
    const double resting = slot.read(editor.draft)[0].rounded();
    const auto [least, greatest] = std::ranges::minmax({resting, resting + pulse.amount.real()});
    drawScale(describeNumber(greatest, unitOf(slot.parameter())),
              describeNumber(least, unitOf(slot.parameter())));
  }
  drawPlayhead();
}

}  // namespace gb
