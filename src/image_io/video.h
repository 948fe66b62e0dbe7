// MP4 and WebM through ffmpeg, and animated GIF.
#pragma once

#include "base/files.h"
#include "develop/picture.h"

namespace gb {

bool isVideoName(const Path& path);

// Throws if a video of that kind and size could not be made. Changes nothing.
void checkEncoder(const Path& path, ImageSize size);

// The file stays as it was until finish().
class Video {
 public:
  virtual ~Video() = default;
  virtual void add(const Picture& picture) = 0;
  virtual void finish() = 0;
};

std::unique_ptr<Video> startVideo(const Path& path, ImageSize size, double fps);

}  // namespace gb
