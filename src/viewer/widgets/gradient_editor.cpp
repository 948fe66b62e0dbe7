
#include <algorithm>
#include <cmath>
#include <utility>

#include "viewer/widgets/palette_widgets.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

ImU32 packedColor(Color color) { return IM_COL32(color.red, color.green, color.blue, 255); }

// A long list of evenly spaced colours is thinned, or its stops could not be told apart.
Palette withStops(const Palette& palette) {
  constexpr std::size_t kMostEvenStops = 9;
  if (!palette.places.empty()) return palette;
  Palette stops;
  const std::size_t count = std::min(palette.colors.size(), kMostEvenStops);
  for (std::size_t index = 0; index < count; ++index) {
    stops.places.push_back(static_cast<double>(index) / std::max(1.0, static_cast<double>(count) - 1));
    stops.colors.push_back(palette.colorAt(stops.places.back()));
  }
  return stops;
}

// The stop within reach of that place, or a new one there.
std::size_t stopAt(Palette& stops, double place, double reach) {
  const auto nearest =
      std::ranges::min_element(stops.places, {}, [&](double own) { return std::abs(own - place); });
  if (std::abs(*nearest - place) <= reach) return static_cast<std::size_t>(nearest - stops.places.begin());
  const auto index = std::ranges::upper_bound(stops.places, place) - stops.places.begin();
  stops.colors.insert(stops.colors.begin() + index, stops.colorAt(place));
  stops.places.insert(stops.places.begin() + index, place);
  return static_cast<std::size_t>(index);
}

// Returns its index among the stops that it may have passed.
std::size_t moveStop(Palette& stops, std::size_t index, double place) {
  const auto passed = [&](std::size_t other) {
    return other < index ? stops.places[other] <= place : stops.places[other] < place;
  };
  std::size_t before = 0;
  for (std::size_t other = 0; other < stops.places.size(); ++other)
    before += other != index && passed(other) ? 1U : 0U;
  stops.places[index] = place;
  stops.sort();
  return before;
}

void drawStop(ImVec2 tip, float half, Color color, bool isChosen) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImU32 edge = ImGui::GetColorU32(isChosen ? ImGuiCol_Text : ImGuiCol_TextDisabled);
  canvas.AddTriangleFilled(tip, {tip.x + half, tip.y + half}, {tip.x - half, tip.y + half}, edge);
  canvas.AddRectFilled({tip.x - half, tip.y + half}, {tip.x + half, tip.y + 3 * half}, edge);
  canvas.AddRectFilled({tip.x - half + 1, tip.y + half + 1}, {tip.x + half - 1, tip.y + 3 * half - 1},
                       packedColor(color));
}

}  // namespace

void drawGradient(const Palette& palette, ImVec2 least, ImVec2 greatest) {
  const int pieces = std::max(1, static_cast<int>(greatest.x - least.x) / 3);
  const auto edge = [&](int piece) {
    return std::round(std::lerp(least.x, greatest.x, static_cast<float>(piece) / static_cast<float>(pieces)));
  };
  for (int piece = 0; piece < pieces; ++piece) {
    ImGui::GetWindowDrawList()->AddRectFilled({edge(piece), least.y}, {edge(piece + 1), greatest.y},
                                              packedColor(palette.colorAt((piece + 0.5) / pieces)));
  }
}

bool editGradient(Palette& palette) {
  if (palette.colors.empty()) return false;
  const float em = ImGui::GetFontSize();
  const float half = std::round(0.3F * em);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const float length = ImGui::GetContentRegionAvail().x - 2 * half;
  named("gradient", ImGui::InvisibleButton("gradient", {length + 2 * half, em + 3 * half}));
  showHelp("Drag a stop to move it, or click it for its colour. A click between stops adds one.");
  const Palette unchanged = withStops(palette);
  Palette stops = unchanged;
  // -1 for none.
  int& chosen = *ImGui::GetStateStorage()->GetIntRef(ImGui::GetID("chosen stop"), -1);
  const double hand = std::clamp((ImGui::GetIO().MousePos.x - corner.x - half) / length, 0.0F, 1.0F);
  if (ImGui::IsItemActivated()) chosen = static_cast<int>(stopAt(stops, hand, 1.5F * half / length));
  if (chosen >= std::ssize(stops.places)) chosen = -1;
  if (chosen >= 0 && ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 2))
    chosen =
        static_cast<int>(moveStop(stops, static_cast<std::size_t>(chosen), std::round(1000 * hand) / 1000));

  drawGradient(stops == unchanged ? palette : stops, {corner.x + half, corner.y},
               {corner.x + half + length, corner.y + em});
  for (std::size_t index = 0; index < stops.places.size(); ++index) {
    drawStop({std::round(corner.x + half + length * static_cast<float>(stops.places[index])), corner.y + em},
             half, stops.colors[index], std::cmp_equal(index, chosen));
  }
  if (const int own = chosen; own >= 0) {
    if (button("Remove the stop") && stops.places.size() > 1) {
      stops.places.erase(stops.places.begin() + own);
      stops.colors.erase(stops.colors.begin() + own);
      chosen = -1;
    } else {
      ImGui::SameLine(kLabelEms * em);
      ImGui::SetNextItemWidth(-1);
      const ControlGroup group("stop's colour");
      editColor(stops.colors[static_cast<std::size_t>(own)]);
      nameControl();
    }
  }
  if (stops == unchanged) return false;
  palette = stops;
  return true;
}

}  // namespace gb
