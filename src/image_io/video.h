// MP4 and WebM through ffmpeg, and animated GIF.
#pragma once

#include <functional>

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

struct Soundtrack {
  int rate = 0;
  // That many seconds from that second of the video, as 16-bit stereo samples. Empty if the video is silent.
  std::function<std::string(double start, double seconds)> read{};
};

// Only a GIF holds the scene, and only the others the sound.
std::unique_ptr<Video> startVideo(const Path& path, ImageSize size, double fps, std::string_view sceneText,
                                  const Soundtrack& sound);

}  // namespace gb
