#include "viewer/widgets/paper_size.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "viewer/widgets/slider.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

constexpr double kCentimetresInAnInch = 2.54;
constexpr std::int64_t kPrintDpi = 300;

// Upright.
struct Paper {
  const char* name;
  double width;
  double height;
  bool isInInches;
};

constexpr std::array<Paper, 14> kPapers{{
    {"A5", 14.8, 21, false},
    {"A4", 21, 29.7, false},
    {"A3", 29.7, 42, false},
    {"A2", 42, 59.4, false},
    {"A1", 59.4, 84.1, false},
    {"A0", 84.1, 118.9, false},
    {"Square", 30, 30, false},
    {"Poster", 50, 70, false},
    {"Photo", 8, 10, true},
    {"Letter", 8.5, 11, true},
    {"Tabloid", 11, 17, true},
    {"Large photo", 16, 20, true},
    {"Small poster", 18, 24, true},
    {"Large poster", 24, 36, true},
}};

ImageSize pixelsOf(double width, double height, double dpi) {
  const auto side = [&](double inches) { return std::llround(std::clamp(inches * dpi, 1.0, 65536.0)); };
  return {side(width), side(height)};
}

ImageSize pixelsOf(const Paper& paper, std::int64_t dpi) {
  return pixelsOf(paper.width, paper.height,
                  static_cast<double>(dpi) / (paper.isInInches ? 1 : kCentimetresInAnInch));
}

std::string nameOf(const Paper& paper) {
  return fmt::format("{}, {} × {} {}", paper.name, paper.width, paper.height, paper.isInInches ? "in" : "cm");
}

void labelRow(const char* label) {
  plainLabel(label);
  ImGui::SetNextItemWidth(-4 * ImGui::GetFontSize());
}

void choosePaper(Scene& scene, const Paper* current, bool& inInches) {
  labelRow("Paper");
  const bool isOpen = ImGui::BeginCombo("##paper", current != nullptr ? nameOf(*current).c_str() : "None",
                                        ImGuiComboFlags_HeightLargest);
  if (!isOpen) return nameControl("paper");
  for (const Paper& paper : kPapers) {
    if (!named(paper.name, ImGui::Selectable(nameOf(paper).c_str(), &paper == current))) continue;
    if (scene.print.dpi == 0) scene.print.dpi = kPrintDpi;
    scene.image = pixelsOf(paper, scene.print.dpi);
    inInches = paper.isInInches;
  }
  ImGui::EndCombo();
}

}  // namespace

void editPaperSize(Scene& scene, bool& inInches) {
  ImageSize& image = scene.image;
  const ImageSize upright{std::min(image.width, image.height), std::max(image.width, image.height)};
  const auto found = std::ranges::find(kPapers, upright,
                                       [&](const Paper& paper) { return pixelsOf(paper, scene.print.dpi); });
  const Paper* paper = scene.print.dpi > 0 && found != kPapers.end() ? &*found : nullptr;
  choosePaper(scene, paper, inInches);
  ImGui::SameLine();
  if (button("Turn", {-1, 0})) std::swap(image.width, image.height);
  if (scene.print.dpi == 0) return;

  const auto dpi = static_cast<double>(scene.print.dpi);
  const double perUnit = dpi / (inInches ? 1 : kCentimetresInAnInch);
  std::array sides{static_cast<double>(image.width) / perUnit, static_cast<double>(image.height) / perUnit};
  labelRow("Printed size");
  if (named("printed size", dragValues("##printed", sides, {0.1, 10000}, 0.1)))
    image = pixelsOf(sides[0], sides[1], perUnit);
  ImGui::SameLine();
  if (named("unit", ImGui::Button(inInches ? "inches###unit" : "cm###unit", {-1, 0}))) inInches = !inInches;

  labelRow("Dots per inch");
  for (const std::int64_t usual : {150, 200, 300, 600}) {
    if (usual != 150) ImGui::SameLine();
    if (!toggleButton(std::to_string(usual), scene.print.dpi == usual,
                      "The print keeps its size, with other pixels."))
      continue;
    const bool isTurned = image.width > image.height;
    image = paper != nullptr
                ? pixelsOf(*paper, usual)
                : pixelsOf(static_cast<double>(upright.width) / dpi,
                           static_cast<double>(upright.height) / dpi, static_cast<double>(usual));
    if (isTurned) std::swap(image.width, image.height);
    scene.print.dpi = usual;
  }
}

}  // namespace gb
