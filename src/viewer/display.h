// Keeps the latest frame in a texture. A compute shader turns densities into colours.
#pragma once

#include <glm/vec2.hpp>
#include <map>

#include "backend/choose.h"
#include "base/stopwatch.h"
#include "opengl/objects.h"
#include "viewer/white_follower.h"

namespace gb {

class Display {
 public:
  // `log` is told, once, if CUDA and OpenGL cannot share memory.
  explicit Display(Notify log);

  // Takes the colours from `look` if it has the frame's channels. Does nothing if neither has changed.
  void update(const std::shared_ptr<const Frame>& frame, const Scene& look);

  [[nodiscard]] const GlTexture& texture() const { return picture_; }
  // Copies the picture into the window. The corners are in its pixels, from the bottom left.
  void blit(glm::ivec2 topLeft, glm::ivec2 bottomRight) const;
  // If so, another update would change the picture.
  [[nodiscard]] bool isEasing() const { return white_.isEasing(); }
  // Null before the first frame.
  [[nodiscard]] const Frame* frame() const { return frame_.get(); }

 private:
  void upload(const Frame& frame);
  void uploadDensities(const Grid& densities);
  void takeFromDevice(const DeviceFrame& frame, std::size_t bytes);
  void normalise(const Frame& frame, const Scene& look);

  Notify log_;
  std::shared_ptr<const Frame> frame_;
  Scene look_;
  WhiteFollower white_;
  Stopwatch sinceUpdate_;
  ImageSize size_{0, 0};
  GlTexture picture_;
  GlBufferObject densities_;
  // To densities_, while it has linkedBytes_.
  std::unique_ptr<GlLink> link_;
  std::size_t linkedBytes_ = 0;
  bool sharingFailed_ = false;
  GlTexture densityTexture_;
  // The ranks and the palette.
  std::array<GlBufferObject, 2> tables_;
  GlFramebuffer source_;
  // By their definitions.
  std::map<std::map<std::string, int>, GlProgram> programs_;
};

}  // namespace gb
