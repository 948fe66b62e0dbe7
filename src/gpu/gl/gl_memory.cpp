#include "gpu/gl/gl_memory.h"

#include <algorithm>
#include <utility>

namespace gb {

GlBuffer::GlBuffer(const HeadlessContext& context, std::size_t bytes, std::size_t sliceBytes)
    : context_(context), size_(bytes), sliceBytes_(sliceBytes) {
  context.makeCurrent();
  for (std::size_t first = 0; first < bytes; first += sliceBytes) {
    const auto size = static_cast<GLsizeiptr>(std::min(sliceBytes, bytes - first));
    glBindBuffer(GL_COPY_WRITE_BUFFER, slices_.emplace_back(makeGlBuffer()).name());
    if (GLAD_GL_ARB_buffer_storage != 0) {
      glBufferStorage(GL_COPY_WRITE_BUFFER, size, nullptr, 0);
    } else {
      glBufferData(GL_COPY_WRITE_BUFFER, size, nullptr, GL_STATIC_COPY);
    }
    context.check("allocating memory");
  }
}

template <class Use>
void GlBuffer::forSlices(GLenum target, std::size_t offset, std::size_t bytes, const Use& use) const {
  for (std::size_t done = 0; done < bytes;) {
    const std::size_t place = offset + done;
    const std::size_t count = std::min(bytes - done, sliceBytes_ - place % sliceBytes_);
    glBindBuffer(target, slices_.at(place / sliceBytes_).name());
    use(static_cast<GLintptr>(place % sliceBytes_), static_cast<GLintptr>(done),
        static_cast<GLsizeiptr>(count));
    done += count;
  }
  context_.check("copying memory");
}

void GlBuffer::write(std::span<const std::byte> bytes) {
  context_.makeCurrent();
  const GlBufferObject staging = makeGlBuffer();
  glBindBuffer(GL_COPY_READ_BUFFER, staging.name());
  glBufferData(GL_COPY_READ_BUFFER, static_cast<GLsizeiptr>(bytes.size()), bytes.data(), GL_STREAM_DRAW);
  forSlices(GL_COPY_WRITE_BUFFER, 0, bytes.size(), [](GLintptr inSlice, GLintptr done, GLsizeiptr count) {
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, done, inSlice, count);
  });
}

void GlBuffer::clear(std::size_t bytes) {
  context_.makeCurrent();
  forSlices(GL_COPY_WRITE_BUFFER, 0, bytes, [](GLintptr inSlice, GLintptr /*done*/, GLsizeiptr count) {
    glClearBufferSubData(GL_COPY_WRITE_BUFFER, GL_R32UI, inSlice, count, GL_RED_INTEGER, GL_UNSIGNED_INT,
                         nullptr);
  });
}

void GlBuffer::copyOut(std::size_t offset, std::size_t bytes) const {
  forSlices(GL_COPY_READ_BUFFER, offset, bytes, [](GLintptr inSlice, GLintptr done, GLsizeiptr count) {
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, inSlice, done, count);
  });
}

void GlBuffer::bindFrom(GLuint binding) const {
  for (const GlBufferObject& slice : slices_)
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding++, slice.name());
}

GlFence::~GlFence() {
  context_.makeCurrent();
  glDeleteSync(sync_);
}

void GlFence::record() {
  context_.makeCurrent();
  glDeleteSync(std::exchange(sync_, glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0)));
  glFlush();
  context_.check("running a shader");
}

bool GlFence::passesWithin(GLuint64 nanoseconds) {
  if (sync_ == nullptr) return true;
  context_.makeCurrent();
  const GLenum outcome = glClientWaitSync(sync_, 0, nanoseconds);
  // A lost context passes every fence.
  context_.check("running a shader");
  if (outcome == GL_TIMEOUT_EXPIRED) return false;
  glDeleteSync(std::exchange(sync_, nullptr));
  return true;
}

void GlFence::wait() {
  constexpr GLuint64 kBetweenChecks = 100'000'000;
  while (!passesWithin(kBetweenChecks)) continue;
}

GlDownload::GlDownload(const HeadlessContext& context, std::size_t bytes)
    : context_(context), size_(bytes), copied_(context) {
  context.makeCurrent();
  staging_ = makeGlBuffer();
  glBindBuffer(GL_COPY_WRITE_BUFFER, staging_.name());
  glBufferData(GL_COPY_WRITE_BUFFER, static_cast<GLsizeiptr>(bytes), nullptr, GL_STREAM_READ);
  context.check("allocating memory");
}

void GlDownload::begin(const GpuBuffer& source, std::size_t offset, std::size_t bytes) {
  context_.makeCurrent();
  glBindBuffer(GL_COPY_WRITE_BUFFER, staging_.name());
  dynamic_cast<const GlBuffer&>(source).copyOut(offset, bytes);
  bytes_.resize(bytes);
  isRead_ = false;
  copied_.record();
}

std::span<const std::byte> GlDownload::await() {
  if (std::exchange(isRead_, true)) return bytes_;
  copied_.wait();
  context_.makeCurrent();
  glBindBuffer(GL_COPY_READ_BUFFER, staging_.name());
  glGetBufferSubData(GL_COPY_READ_BUFFER, 0, static_cast<GLsizeiptr>(bytes_.size()), bytes_.data());
  context_.check("copying memory");
  return bytes_;
}

}  // namespace gb
