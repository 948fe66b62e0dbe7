// The scenes that speed is measured on.
#pragma once

#include "scene/scene.h"

namespace gb {

// Each is 1000 by 1000 with one channel, and is named by its title.
std::vector<Scene> benchmarkScenes();

}  // namespace gb
