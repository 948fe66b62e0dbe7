// Small pieces of the interface that know nothing of a scene.
#pragma once

#include <optional>

#include "viewer/widgets/control_map.h"
#include "viewer/widgets/icons.h"

namespace gb {

// The width of the labels' column, in heights of the font.
inline constexpr float kLabelEms = 8.8F;

// Starts a row. The next control fills the rest of it.
void plainLabel(const char* label);

// A quiet heading over some rows.
void drawHeading(const char* title);
// One that hides its rows until it is clicked. Returns whether they are shown.
bool beginFolded(const char* title);

// Returns true when it changes the text.
bool editText(std::string& text, int flags = 0);

// A button that looks pressed while `on`. A size of 0 fits the label.
bool toggleButton(const std::string& label, bool on, std::string_view help, ImVec2 size = {});
// A square one.
bool iconButton(std::string_view icon, std::string_view name, std::string_view help, bool on = false);
// The one that a dialog or a panel leads to.
inline bool mainButton(const std::string& label, std::string_view help = {}) {
  return toggleButton(label, true, help);
}

// Goes on in the same row if an item of that width fits there, and else in the next.
void flowOn(float width);
float widthOfButton(const std::string& label);
// A button that does so.
bool flowingButton(const std::string& label, std::string_view help, bool on = false);
inline void flowingSwitch(const std::string& label, std::string_view help, bool& on) {
  on = flowingButton(label, help, on) != on;
}

// A line to click, whose text is shown as it is: ImGui would cut a label at "##".
bool textChoice(const std::string& text, bool selected, int flags = 0);
// For the last item.
void showHelp(std::string_view help);
void showNote(const std::string& text);
void showError(const std::string& text);
void showWarning(const std::string& text);

}  // namespace gb
