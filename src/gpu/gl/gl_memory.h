// Memory on an OpenGL device.
//
// The host never reads or writes what shaders use, but copies through other buffers. NVIDIA's driver would
// otherwise move it to the host, where every atomic crosses the bus.
#pragma once

#include <vector>

#include "gpu/gl/headless_context.h"
#include "gpu/gpu.h"
#include "opengl/objects.h"

namespace gb {

// As in shaders/counters.glsl.
inline constexpr GLuint kFirstOutputBinding = 8;

// One array, in as many storage buffers as it takes.
class GlBuffer final : public GpuBuffer {
 public:
  GlBuffer(const HeadlessContext& context, std::size_t bytes, std::size_t sliceBytes);
  GlBuffer& operator=(GlBuffer&&) = delete;
  ~GlBuffer() override { context_.makeCurrent(); }

  void write(std::span<const std::byte> bytes) override;
  void clear(std::size_t bytes) override;
  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] std::byte* address() const override { return name_; }
  static const GlBuffer& namedBy(const void* address) { return *static_cast<const GlBuffer*>(address); }

  [[nodiscard]] int sliceCount() const { return static_cast<int>(slices_.size()); }
  [[nodiscard]] GLuint firstSlice() const { return slices_.front().name(); }
  [[nodiscard]] std::size_t sliceBytes() const { return sliceBytes_; }
  void bindFrom(GLuint binding) const;
  // To the start of the buffer that is bound to GL_COPY_WRITE_BUFFER.
  void copyOut(std::size_t offset, std::size_t bytes) const;

 private:
  // Binds each slice of that range to `target`, and calls `use(offset in it, offset in the range, bytes)`.
  template <class Use>
  void forSlices(GLenum target, std::size_t offset, std::size_t bytes, const Use& use) const;

  const HeadlessContext& context_;
  std::byte* name_ = reinterpret_cast<std::byte*>(this);
  std::size_t size_;
  std::size_t sliceBytes_;
  std::vector<GlBufferObject> slices_;
};

// A place in the device's queue.
class GlFence {
 public:
  explicit GlFence(const HeadlessContext& context) : context_(context) {}
  GlFence& operator=(GlFence&&) = delete;
  ~GlFence();

  // Moves it to the queue's end.
  void record();
  [[nodiscard]] bool isPassed() { return passesWithin(0); }
  void wait();

 private:
  bool passesWithin(GLuint64 nanoseconds);

  const HeadlessContext& context_;
  GLsync sync_ = nullptr;
};

class GlDownload final : public Download {
 public:
  GlDownload(const HeadlessContext& context, std::size_t bytes);

  void begin(const GpuBuffer& source, std::size_t offset, std::size_t bytes) override;
  [[nodiscard]] bool isDone() override { return copied_.isPassed(); }
  std::span<const std::byte> await() override;
  [[nodiscard]] std::size_t size() const override { return size_; }

 private:
  const HeadlessContext& context_;
  std::size_t size_;
  GlBufferObject staging_;
  std::vector<std::byte> bytes_;
  bool isRead_ = true;
  // Last, so that its destructor makes the context current for the others'.
  GlFence copied_;
};

}  // namespace gb
