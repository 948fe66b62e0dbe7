// A picture of the scene in each look. A click applies it.
#pragma once

#include "base/stopwatch.h"
#include "viewer/display/textures.h"
#include "viewer/live/frame.h"
#include "viewer/model/editor.h"

namespace gb {

class LooksPanel {
 public:
  // `frame` may be null.
  void draw(Editor& editor, const std::shared_ptr<const Frame>& frame);

 private:
  void refresh(const Scene& scene, const std::shared_ptr<const Frame>& frame);
  void drawThumbnail(std::size_t index, float side) const;

  // What the thumbnails were made from.
  std::weak_ptr<const Frame> frame_;
  Scene scene_;
  Stopwatch age_;
  std::vector<GlTexture> textures_;
  ImageSize size_;
};

}  // namespace gb
