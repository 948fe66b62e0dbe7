// Opens whatever can stand for a scene. Bad input throws InputError.
#pragma once

#include <optional>

#include "io/scene_draft.h"

namespace gb {

// In alphabetical order.
std::vector<std::string> presetNames();
Scene presetScene(const std::string& name);

struct SceneSource {
  SceneDraft draft{};
  // Only a script names its own output.
  std::optional<Path> defaultOutput{};
};

// A preset's name, or the path of a scene file, a script or a PNG that we wrote.
SceneSource openScene(const std::string& name);

}  // namespace gb
