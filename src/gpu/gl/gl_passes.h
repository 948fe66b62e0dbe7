// Runs the passes of develop/ in the current OpenGL context.
#pragma once

#include <map>

#include "develop/pass_device.h"
#include "gpu/memory_pool.h"
#include "opengl/objects.h"

namespace gb {

// The addresses that take() gives only name places in its buffers. They must not outlive it.
class GlPassDevice final : public PassDevice {
 public:
  // kFinishPass writes the texture that is bound to this image unit.
  static constexpr GLuint kPictureUnit = 3;

  std::shared_ptr<float> take(std::size_t count) override;
  void run(const PassJob& job) override;
  // In one pass, which a software driver does in half the time of two.
  void develop(const Raster& densities, uint rows, const ToneMap& tone, const Samples& /*samples*/) override {
    run({.pass = kToneAndFinishPass,
         .columns = densities.columns,
         .rows = rows,
         .layers = 1,
         .from = densities,
         .tone = tone});
  }
  [[nodiscard]] const void* home() const override { return this; }

  // The buffer behind what take() gave.
  [[nodiscard]] GLuint bufferOf(const float* values) const { return pieceAt(values).buffer.name(); }

 private:
  struct Piece {
    [[nodiscard]] std::size_t size() const { return addresses.size(); }

    PageArray<float> addresses;
    GlBufferObject buffer = makeGlBuffer();
    GlTexture texture = makeGlTexture();
  };

  [[nodiscard]] const Piece& pieceAt(const float* place) const {
    return *std::prev(pieces_.upper_bound(place))->second.lock();
  }
  const GlProgram& programFor(const PassJob& job);

  MemoryPool<Piece> pool_;
  std::map<const float*, std::weak_ptr<Piece>> pieces_;
  GlBufferObject job_ = makeGlBuffer();
  GlBufferObject ranks_ = makeGlBuffer();
  GlBufferObject palette_ = makeGlBuffer();
  // By their definitions.
  std::map<std::map<std::string, int>, GlProgram> programs_;
};

}  // namespace gb
