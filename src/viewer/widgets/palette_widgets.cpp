#include "viewer/widgets/palette_widgets.h"

#include <imgui.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/text.h"
#include "develop/tone.h"
#include "scene_io/palette_file.h"
#include "viewer/widgets/slider.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

bool typePalette(Palette& palette) {
  // One palette control shows at a time, and what is typed outlives the popup.
  static std::string typed;
  static std::string problem;
  ImGui::TextDisabled("Or a .map or .gpl file, or a list:");
  ImGui::SetNextItemWidth(-1);
  if (editText(typed, ImGuiInputTextFlags_EnterReturnsTrue)) {
    try {
      palette = loadPalette(typed, {});
      problem.clear();
      ImGui::CloseCurrentPopup();
      return true;
    } catch (const InputError& error) {
      problem = error.what();
    }
  }
  if (!problem.empty()) showError(problem);
  return false;
}

}  // namespace

bool editColor(Color& color) {
  const Rgb rgb = toRgb(color);
  std::array shares{rgb.red, rgb.green, rgb.blue};
  const ImVec2 size{ImGui::CalcItemWidth(), ImGui::GetFrameHeight()};
  if (ImGui::ColorButton("##color", {rgb.red, rgb.green, rgb.blue, 1},
                         ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop, size))
    ImGui::OpenPopup("picker");
  // Below the swatch, where it hides the least of the picture.
  const ImVec2 corner{ImGui::GetItemRectMin().x, ImGui::GetItemRectMax().y};
  const float em = ImGui::GetFontSize();
  if (!ImGui::IsPopupOpen("picker")) return false;
  ImGui::SetNextWindowPos({corner.x, std::min(corner.y, ImGui::GetIO().DisplaySize.y - 16 * em)});
  if (!ImGui::BeginPopup("picker")) return false;
  ImGui::SetNextItemWidth(13 * em);
  const bool changed = named(
      "picker", ImGui::ColorPicker3("##picker", shares.data(),
                                    ImGuiColorEditFlags_NoSidePreview | ImGuiColorEditFlags_NoSmallPreview |
                                        ImGuiColorEditFlags_DisplayHex | ImGuiColorEditFlags_NoOptions));
  ImGui::EndPopup();
  if (changed) color = colorOfShares({shares[0], shares[1], shares[2]});
  return changed;
}

bool editPalette(Palette& palette, bool mayBeNone) {
  const char* unnamed = palette.colors.empty() ? "None" : "Your own";
  if (!ImGui::BeginCombo("##palette", palette.name.empty() ? unnamed : capitalised(palette.name).c_str(),
                         ImGuiComboFlags_HeightLargest))
    return false;
  bool changed = mayBeNone && ImGui::Selectable("None", palette.colors.empty());
  if (changed) palette = {};
  for (const Palette& builtIn : builtInPalettes()) {
    if (named(builtIn.name,
              ImGui::Selectable(capitalised(builtIn.name).c_str(), builtIn.name == palette.name))) {
      palette = builtIn;
      changed = true;
    }
    const ImVec2 from = ImGui::GetItemRectMin();
    const ImVec2 to = ImGui::GetItemRectMax();
    drawGradient(builtIn, {(from.x + to.x) / 2, from.y + 2}, {to.x, to.y - 2});
  }
  changed = typePalette(palette) || changed;
  ImGui::EndCombo();
  return changed;
}

bool editStops(std::vector<Stop>& stops) {
  const std::vector<Stop> before = stops;
  std::optional<std::size_t> removed;
  ImGui::BeginGroup();
  for (std::size_t index = 0; index < stops.size(); ++index) {
    ImGui::PushID(static_cast<int>(index));
    ImGui::SetNextItemWidth(2 * ImGui::GetFrameHeight());
    editColor(stops[index].color);
    ImGui::SameLine();
    // A stop stays between its neighbours.
    const std::int64_t least = index == 0 ? 0 : stops[index - 1].iterations + 1;
    const std::int64_t greatest =
        index + 1 == stops.size() ? kMostIterations : stops[index + 1].iterations - 1;
    ImGui::SetNextItemWidth(-ImGui::GetFrameHeightWithSpacing());
    auto iterations = static_cast<double>(stops[index].iterations);
    dragValues("##iterations", {&iterations, 1}, {static_cast<double>(least), static_cast<double>(greatest)},
               1);
    stops[index].iterations = std::llround(iterations);
    ImGui::SameLine();
    if (iconButton(icon::kTrash, "Remove the stop", "Remove this stop.") && stops.size() > 1) removed = index;
    ImGui::PopID();
  }
  if (removed) stops.erase(stops.begin() + static_cast<std::ptrdiff_t>(*removed));
  if (button("Add a stop") && stops.back().iterations < kMostIterations) {
    stops.push_back({std::min(2 * stops.back().iterations + 1, kMostIterations), kWhite});
  }
  ImGui::EndGroup();
  return stops != before;
}

}  // namespace gb
