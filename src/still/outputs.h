// Writes a render to files, by their extensions.
#pragma once

#include "advice/advice.h"
#include "base/error.h"
#include "base/files.h"
#include "develop/developer.h"

namespace gb {

struct Outputs {
  std::vector<Path> paths{};
  // The bits of a PNG.
  int depth = 8;
  // How often a checkpoint among them is rewritten while the render runs.
  double checkpointSeconds = 60;
};

bool isCheckpointName(const Path& path);
bool holdsOnlyAPicture(const Path& path);

// These only check. They throw InputError unless the picture can be written in that format, and there.
void checkFormat(const Path& path, const Scene& scene);
void checkOutput(const Path& path, const Scene& scene);

// The picture is developed when a file first needs it, and only once.
class StillWriter {
 public:
  // `look` gives the colours. With a picture that is developed already, the work needs no film for the
  // formats that hold only a picture.
  StillWriter(Checkpoint work, const Scene& look, unsigned threads, std::optional<Picture> developed = {});

  // `heading` goes before the scene that a picture holds.
  void write(const Path& path, int depth, const std::string& heading = "");
  // One file that fails does not cost the others. Returns whether all were written.
  bool save(const Outputs& outputs, const std::function<void(const Path&)>& wrote, const Notify& failed);

  // Dithered for eight bits, if the scene asks for it.
  const Picture& picture();
  // By the picture if one has been made, and else by the layers.
  Sight sight();

 private:
  const Picture& pictureOfDepth(int depth);

  Checkpoint work_;
  unsigned threads_;
  Developer developer_{work_, threads_};
  std::optional<Picture> picture_;
  std::optional<Picture> undithered_;
};

}  // namespace gb
