#include "gpu/gl/gl_passes.h"
#include "opengl/compute.h"
#include "viewer/display/window_passes.h"

namespace gb {
namespace {

class ComputePasses final : public WindowPasses {
 public:
  std::shared_ptr<float> take(std::size_t count) override { return device_.take(count); }
  void run(const PassJob& job) override { device_.run(job); }
  [[nodiscard]] const void* home() const override { return device_.home(); }

  void upload(float* place, std::span<const float> values) override {
    glBindBuffer(GL_TEXTURE_BUFFER, device_.bufferOf(place));
    glBufferSubData(GL_TEXTURE_BUFFER, 0, static_cast<GLsizeiptr>(values.size_bytes()), values.data());
  }
  void drawInto(const GlTexture& picture) override {
    glBindImageTexture(GlPassDevice::kPictureUnit, picture.name(), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
  }
  [[nodiscard]] std::optional<GLuint> bufferOf(const float* place) const override {
    return device_.bufferOf(place);
  }

 private:
  GlPassDevice device_;
};

}  // namespace

std::unique_ptr<WindowPasses> openWindowPasses() {
  return hasComputeShaders() ? std::make_unique<ComputePasses>() : openFragmentPasses();
}

}  // namespace gb
