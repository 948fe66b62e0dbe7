// Reads the presets, and the text files that hold a scene. Bad input throws InputError.
#pragma once

#include <optional>

#include "scene_io/scene_draft.h"

namespace gb {

// In alphabetical order.
std::vector<std::string> presetNames();
std::optional<SceneDraft> findPreset(const std::string& name);
Scene presetScene(const std::string& name);

struct SceneSource {
  SceneDraft draft{};
  // Only a script names its own output.
  std::optional<Path> defaultOutput{};
  // Where the counts are, if the scene is a checkpoint's.
  std::optional<Path> checkpoint{};
};

// A scene file, a script or another program's location, as the extension says, in any encoding.
SceneSource parseSceneFile(std::string_view bytes, const Path& path);

}  // namespace gb
