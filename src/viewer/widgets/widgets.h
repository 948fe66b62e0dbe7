// Controls for scene parameters, made from the parameter table. Each returns true when it changes its value.
#pragma once

#include "scene/parameters.h"
#include "viewer/model/editor.h"
#include "viewer/widgets/control_map.h"

namespace gb {

// The width of the labels' column, in heights of the font.
inline constexpr float kLabelEms = 8.5F;

// A row with a label, the help as a tooltip, and any error of that key below. A right click on the label
// resets it.
bool editParameter(Editor& editor, std::string_view path, std::size_t channel = 0);

// Starts a row, with a keyframe button for the targets; the next control fills the rest of it. Returns true
// if the label was right-clicked.
bool rowLabel(Editor& editor, const std::string& label, std::string_view help,
              const std::vector<std::string>& targets);

// The heading of a part of the side panel. Returns whether the part is open.
bool beginSection(const char* title, bool startsOpen);

// Sliders for the real and the imaginary part, which are finer in a close view.
bool editComplex(Complex& value, const Range& range, const View& view);
bool editText(std::string& text, int flags = 0);

// A button that looks pressed while `on`. It is small unless it has a width, which may be 0 to fit the label.
bool toggleButton(const char* label, bool on, std::string_view help,
                  std::optional<float> width = std::nullopt);
// A line to click, whose text is shown as it is: ImGui would cut a label at "##".
bool textChoice(const std::string& text, bool selected, int flags = 0);
// For the last item.
void showHelp(std::string_view help);
void showError(const std::string& text);
void showWarning(const std::string& text);

}  // namespace gb
