// Keeps the latest frame in a texture. A shader turns densities into colours.
#pragma once

#include "base/stopwatch.h"
#include "devices/choose.h"
#include "viewer/display/auto_exposure.h"
#include "viewer/display/layer_painter.h"
#include "viewer/display/reprojection.h"
#include "viewer/display/window_passes.h"

namespace gb {

class Display {
 public:
  // `log` is told, once, if CUDA and OpenGL cannot share memory.
  explicit Display(Notify log) : log_(std::move(log)) {}

  // Takes the colours from `look` if it has the frame's channels. Does nothing if neither has changed.
  void update(const std::shared_ptr<const Frame>& frame, const Scene& look);

  // From the bottom up. They hold until the next update.
  [[nodiscard]] std::vector<PictureLayer> layers() const;
  // If so, another update would change the picture.
  [[nodiscard]] bool isEasing() const { return isFading_ || (exposure_.isEasing && !frame_->picture); }
  // Null before the first frame.
  [[nodiscard]] const Frame* frame() const { return frame_.get(); }

 private:
  void updateReprojection(const Frame& next, const Scene& look, double seconds);
  void upload(const Frame& frame);
  void takeFromDevice(const DeviceFrame& frame);
  void normalise(const Frame& frame, const Scene& look);

  Notify log_;
  std::shared_ptr<const Frame> frame_;
  Scene look_;
  Exposure exposure_;
  Stopwatch sinceUpdate_;
  PictureTexture picture_;
  // It is in earlierPicture_.
  std::optional<Reprojection> reprojection_;
  PictureTexture earlierPicture_;
  bool isFading_ = false;
  std::unique_ptr<WindowPasses> passes_ = openWindowPasses();
  // It only grows, since linking it to CUDA is slow.
  std::shared_ptr<float> densities_;
  std::size_t densitiesRoom_ = 0;
  std::unique_ptr<GlLink> link_;
  bool sharingFailed_ = false;
};

}  // namespace gb
