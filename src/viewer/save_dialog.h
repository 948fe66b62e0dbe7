// Asks where to save the picture.
#pragma once

#include <optional>

#include "io/files.h"
#include "scene/scene.h"

namespace gb {

class SaveDialog {
 public:
  // Offers a name that no file has yet.
  void open();

  // Gives the path once the user has chosen one that can be written, and has agreed to replace any file there.
  std::optional<Path> draw(const Scene& scene);

 private:
  bool opening_ = false;
  std::string name_;
  std::string problem_;
};

}  // namespace gb
