// Writes a render to files, by their extensions.
#pragma once

#include "io/files.h"
#include "render/render.h"

namespace gb {

// Throws InputError unless the scene's picture could be written there. Changes nothing.
void checkOutput(const Path& path, const Scene& scene);

class StillWriter {
 public:
  // `look` gives the colours, and `depth` the bits of a PNG.
  StillWriter(Render& render, Scene look, int depth, unsigned threads);

  void write(const Path& path);

 private:
  const Picture& picture();

  Render& render_;
  Scene scene_;
  int depth_;
  unsigned threads_;
  std::optional<Picture> picture_;
};

}  // namespace gb
