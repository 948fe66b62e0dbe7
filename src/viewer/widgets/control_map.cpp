#include "viewer/widgets/control_map.h"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace gb {
namespace {

struct ControlFrame {
  std::map<std::string, ControlPlace> places;
  std::map<std::string, std::string> facts;
};

// There is one, as there is one context of ImGui.
struct ControlMap {
  bool isOn = false;
  std::string group;
  ControlFrame drawing;
  ControlFrame drawn;
};

ControlMap& controlMap() {
  static ControlMap map;
  return map;
}

std::string asField(std::string text) {
  std::ranges::replace_if(text, [](char letter) { return letter == '\t' || letter == '\n'; }, ' ');
  return text;
}

}  // namespace

void beginMappingControls() { controlMap().isOn = true; }

ControlGroup::ControlGroup(const std::string& name) : outerLength_(controlMap().group.size()) {
  ImGui::PushID(name.c_str());
  controlMap().group += name + '/';
}

ControlGroup::~ControlGroup() {
  controlMap().group.resize(outerLength_);
  ImGui::PopID();
}

void nameControl(std::string_view name) {
  nameControlAt(name, ImGui::GetItemRectMin(), ImGui::GetItemRectMax());
}

void nameControlAt(std::string_view name, ImVec2 least, ImVec2 greatest) {
  ControlMap& map = controlMap();
  if (!map.isOn || !ImGui::IsRectVisible(least, greatest)) return;
  std::string whole = map.group + std::string(name);
  if (name.empty() && !whole.empty()) whole.pop_back();
  map.drawing.places[whole] = {least, greatest};
}

void noteFact(std::string_view name, std::string_view value) {
  if (controlMap().isOn) controlMap().drawing.facts[std::string(name)] = value;
}

std::optional<ControlPlace> findControl(const std::string& name) {
  const std::map<std::string, ControlPlace>& places = controlMap().drawn.places;
  return places.contains(name) ? std::optional(places.at(name)) : std::nullopt;
}

std::string describeControls() {
  std::string text;
  for (const auto& [name, place] : controlMap().drawn.places)
    text += fmt::format("{}\t{}\t{}\t{}\t{}\n", asField(name), place.least.x, place.least.y, place.greatest.x,
                        place.greatest.y);
  for (const auto& [name, value] : controlMap().drawn.facts)
    text += fmt::format("{}\t{}\n", name, asField(value));
  return text;
}

void endFrameOfControls() { controlMap().drawn = std::exchange(controlMap().drawing, {}); }

}  // namespace gb
