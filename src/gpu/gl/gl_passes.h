// Runs the passes of develop/ in the current OpenGL context.
#pragma once

#include <map>

#include "develop/pass_device.h"
#include "gpu/memory_pool.h"
#include "opengl/objects.h"

namespace gb {

// The addresses that take() gives are only names for places in its buffers, and are useless once it is gone.
class GlPassDevice final : public PassDevice {
 public:
  GlPassDevice& operator=(GlPassDevice&&) = delete;
  ~GlPassDevice() override;

  // For the window, kFinishPass writes the texture that is bound to this image unit.
  static constexpr GLuint kPictureUnit = 3;

  std::shared_ptr<float> take(std::size_t count) override;
  void run(const PassJob& job) override;
  [[nodiscard]] const void* home() const override { return token_.get(); }

  // The buffer behind what take() gave.
  [[nodiscard]] GLuint bufferOf(const float* values) const { return pieceAt(values).buffer.name(); }
  // To that image unit. Its pointer then holds the number of its first texel.
  void bind(Raster& raster, GLuint unit) const;

 private:
  struct Piece {
    [[nodiscard]] std::size_t size() const { return addresses.size(); }

    PageArray<float> addresses;
    std::shared_ptr<const int> token;
    GlBufferObject buffer = makeGlBuffer();
    GlTexture texture = makeGlTexture();
  };

  [[nodiscard]] const Piece& pieceAt(const float* place) const {
    return *std::prev(pieces_.upper_bound(place))->second.lock();
  }
  const GlProgram& programFor(const PassJob& job);

  // Its pieces keep it, so that no later device has the same home().
  std::shared_ptr<const int> token_ = std::make_shared<int>();
  MemoryPool<Piece> pool_;
  std::map<const float*, std::weak_ptr<Piece>> pieces_;
  GlBufferObject job_ = makeGlBuffer();
  GlBufferObject ranks_ = makeGlBuffer();
  GlBufferObject palette_ = makeGlBuffer();
  GlTexture samples_ = makeGlTexture();
  // By their definitions.
  std::map<std::map<std::string, int>, GlProgram> programs_;
};

}  // namespace gb
