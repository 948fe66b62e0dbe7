// Where each control is on the screen, by name, so that a script can work the window.
#pragma once

#include <imgui.h>

#include <optional>
#include <string>
#include <string_view>

namespace gb {

// Until this is called, nothing is noted.
void beginMappingControls();

// While it lives, controls are named "NAME/..." and have ids of their own in ImGui.
class ControlGroup {
 public:
  explicit ControlGroup(const std::string& name);
  ControlGroup& operator=(ControlGroup&&) = delete;
  ~ControlGroup();

 private:
  std::size_t outerLength_;
};

// Names the last item. With no name, it has its group's.
void nameControl(std::string_view name = {});
// For what is drawn by hand, or is only a part of an item.
void nameControlAt(std::string_view name, ImVec2 least, ImVec2 greatest);
// Passes on `result`, which is that of the call that drew the item.
inline bool named(std::string_view name, bool result) {
  nameControl(name);
  return result;
}
inline bool button(const char* label, ImVec2 size = {}) { return named(label, ImGui::Button(label, size)); }

// What else a script may wait for.
void noteFact(std::string_view name, std::string_view value);

struct ControlPlace {
  ImVec2 least;
  ImVec2 greatest;
};

// These describe the last whole frame. The text has a line of tab-separated fields for each control and fact.
std::optional<ControlPlace> findControl(const std::string& name);
std::string describeControls();
void endFrameOfControls();

}  // namespace gb
