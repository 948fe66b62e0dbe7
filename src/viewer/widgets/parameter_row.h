// Controls for scene parameters, made from the parameter table. Each returns true when it changes its value.
#pragma once

#include "scene/parameters.h"
#include "viewer/model/editor.h"
#include "viewer/widgets/widgets.h"

namespace gb {

// A row with a label, a tooltip, and any error of that key below it. A right click on the label resets it.
bool editParameter(Editor& editor, std::string_view path, std::size_t channel = 0);
inline void editParameters(Editor& editor, std::initializer_list<const char*> paths) {
  for (const char* path : paths) editParameter(editor, path);
}
// The control alone, with the width that has been set for the next item.
bool editValue(Editor& editor, std::string_view path, std::size_t channel = 0, bool mayPulse = true);
void showErrorOf(const Editor& editor, const std::string& key);

// A row for a coefficient. `key` names it, as a track would. Returns true if its label was right-clicked.
bool editCoefficient(Editor& editor, const std::string& label, std::string_view help, const std::string& key,
                     Complex& value);

}  // namespace gb
