#include "viewer/widgets/tone_histogram.h"

#include <imgui.h>

#include <algorithm>
#include <cmath>

#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// The axis is in stops from each channel's white before exposure.
constexpr double kDarkestStop = -9;
constexpr double kBrightestStop = 3;
constexpr int kBars = 48;

double stopAt(double share) { return std::lerp(kDarkestStop, kBrightestStop, std::clamp(share, 0.0, 1.0)); }
float shareOfStop(double stop) {
  return static_cast<float>(std::clamp((stop - kDarkestStop) / (kBrightestStop - kDarkestStop), 0.0, 1.0));
}

void drawChannelCurve(const Scene& look, std::size_t channel, const Levels& levels, ImVec2 corner,
                      ImVec2 size) {
  const double white = whiteDensity(look, channel, levels);
  const auto shareBelow = [&](int bar) {
    return levels.shareUpTo(static_cast<float>(white * std::exp2(stopAt(static_cast<double>(bar) / kBars))));
  };
  std::array<ImVec2, kBars> points{};
  for (int bar = 0; bar < kBars; ++bar) {
    // The root keeps the few bright pixels visible.
    const auto height =
        static_cast<float>(std::min(1.0, 2.5 * std::sqrt(shareBelow(bar + 1) - shareBelow(bar))));
    points.at(static_cast<std::size_t>(bar)) = {corner.x + size.x * (static_cast<float>(bar) + 0.5F) / kBars,
                                                corner.y + (size.y - 2) * (1 - height) + 1};
  }
  const Color color = channelColor(look, channel);
  const auto pale = [](std::uint8_t level) { return 70 + level * 185 / 255; };
  ImGui::GetWindowDrawList()->AddPolyline(
      points.data(), kBars, IM_COL32(pale(color.red), pale(color.green), pale(color.blue), 255), 0, 1.3F);
}

}  // namespace

void drawToneHistogram(Scene& scene, const Frame& frame) {
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 size{ImGui::GetContentRegionAvail().x, 3 * ImGui::GetFontSize()};
  named("histogram", ImGui::InvisibleButton("histogram", size));
  showHelp("How bright the pixels are, in stops. Drag the left mark for black, and the right one for white.");
  Tone& tone = scene.tone;
  const auto blackShare = [&] {
    return tone.black > 0 ? shareOfStop(std::log2(tone.black) - tone.exposure) : 0;
  };
  const float hand = (ImGui::GetIO().MousePos.x - corner.x) / size.x;
  bool& movesWhite = *ImGui::GetStateStorage()->GetBoolRef(ImGui::GetID("moves white"));
  if (ImGui::IsItemActivated()) movesWhite = 2 * hand > blackShare() + shareOfStop(-tone.exposure);
  if (ImGui::IsItemActive() && movesWhite) tone.exposure = -stopAt(hand);
  if (ImGui::IsItemActive() && !movesWhite)
    tone.black = hand <= 0 ? 0 : std::min(0.9, std::exp2(stopAt(hand) + tone.exposure));

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddRectFilled(corner, {corner.x + size.x, corner.y + size.y}, ImGui::GetColorU32(ImGuiCol_FrameBg),
                       ImGui::GetStyle().FrameRounding);
  if (frame.levels.size() == tracedChannels(scene)) {
    const Scene look = frame.withLook(scene);
    for (std::size_t channel = 0; channel < frame.levels.size(); ++channel)
      drawChannelCurve(look, channel, frame.levels[channel], corner, size);
  }
  for (const auto& [share, color] :
       {std::pair(blackShare(), IM_COL32_BLACK), std::pair(shareOfStop(-tone.exposure), IM_COL32_WHITE)}) {
    const float half = ImGui::GetFontSize() / 6;
    const float x = corner.x + half + share * (size.x - 2 * half);
    canvas.AddRectFilled({x - half, corner.y}, {x + half, corner.y + size.y}, color, half);
    canvas.AddRect({x - half, corner.y}, {x + half, corner.y + size.y},
                   ImGui::GetColorU32(ImGuiCol_TextDisabled), half);
  }
}

}  // namespace gb
