// The options that change a scene. Bad input throws InputError.
#pragma once

#include <span>

#include "scene_io/scene_draft.h"

namespace gb {

// Such as {"--size", "800x600"}.
struct SceneEdit {
  std::string option;
  std::string value;
};

// The option that sets a key, other than --set. Nothing if there is none.
std::string optionFor(std::string_view key);

// From first to last, but --pixel-size after all. Returns whether they leave the samples set.
bool applyEdits(SceneDraft& draft, std::span<const SceneEdit> edits);

}  // namespace gb
