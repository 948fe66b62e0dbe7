// GIF pictures and animations that hold their scene. Each frame has 256 colours of its own.
#pragma once

#include "base/files.h"
#include "develop/picture.h"

struct GifFileType;

namespace gb {

// The file is whole once this is destroyed.
class GifEncoder {
 public:
  // With `fps` it is an animation that repeats.
  GifEncoder(AtomicFile& file, ImageSize size, std::string_view sceneText,
             std::optional<double> fps = std::nullopt);

  void add(const Picture& picture);

 private:
  void require(int status) const;
  void putLoop();
  void putDelay(double delay);

  AtomicFile& file_;
  std::optional<double> fps_;
  std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif_;
  double frames_ = 0;
  // The hundredths of a second that those have filled.
  double shown_ = 0;
};

// Throws InputError.
std::string readGifScene(const Path& path);

}  // namespace gb
