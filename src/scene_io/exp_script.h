// Reads .exp scripts. Bad input throws InputError.
#pragma once

#include "scene_io/scene_draft.h"

namespace gb {

struct Script {
  SceneDraft draft;
  // With its dot, such as ".gif".
  std::string imageExtension;
};

// `text` is UTF-8.
Script parseScript(std::string_view text, const std::string& fileName);

}  // namespace gb
