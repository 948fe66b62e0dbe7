// Opens whatever can stand for a scene. Bad input throws InputError.
#pragma once

#include "scene_io/scene_file.h"

namespace gb {

// A preset's name, a link, or the path of a scene file, a script, a checkpoint or a PNG that we wrote.
SceneSource openScene(const std::string& name);

}  // namespace gb
