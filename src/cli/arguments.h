// The command line, parsed. Mistakes throw InputError.
#pragma once

#include <optional>

#include "backend/choose.h"
#include "io/scene_source.h"
#include "render/render.h"

namespace gb {

// One option that changes the scene, such as {"--size", "800x600"}.
struct SceneEdit {
  std::string option;
  std::string value;
};

struct Arguments {
  // Empty if help or the version has been printed and nothing is left to do.
  std::string command;
  std::optional<std::string> scene;
  std::vector<SceneEdit> edits;
  std::vector<Path> outputs;
  // Holds no sample count: that comes through the scene.
  Limits limits;
  BackendRequest backend;
  int depth = 8;
  bool quiet = false;
  bool json = false;
  bool check = false;
  bool viewer = false;
};

Arguments parseArguments(std::vector<std::string> words);

}  // namespace gb
