// Builds the scene and the limits that a command line asks for.
#pragma once

#include "cli/arguments.h"

namespace gb {

struct Request {
  Scene scene;
  Limits limits;
  std::vector<Path> outputs;
  // Where the counts are, if the scene is a checkpoint's.
  std::optional<Path> checkpoint;
};

// Without a SCENE it starts from `fallbackPreset`, or else from the defaults.
Request requestOf(const Arguments& arguments,
                  const std::optional<std::string>& fallbackPreset = std::nullopt);

}  // namespace gb
