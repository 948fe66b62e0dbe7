// Writes a render to files, by their extensions.
#pragma once

#include "base/files.h"
#include "session/session.h"

namespace gb {

bool isCheckpointName(const Path& path);
bool holdsOnlyAPicture(const Path& path);

// Throw InputError unless the scene's picture could be written in that format, and also there. They change
// nothing.
void checkFormat(const Path& path, const Scene& scene);
void checkOutput(const Path& path, const Scene& scene);

class StillWriter {
 public:
  // `look` gives the colours, and `depth` the bits of a PNG. `heading` goes before the scene that a picture
  // holds.
  StillWriter(Session& session, Scene look, int depth, std::string heading = "");

  void write(const Path& path);

  const Picture& picture();
  // By the picture if one has been made, and else by the layers.
  Sight sight();

 private:
  Session& session_;
  Scene scene_;
  std::string heading_;
  int depth_;
  std::optional<Picture> picture_;
};

}  // namespace gb
