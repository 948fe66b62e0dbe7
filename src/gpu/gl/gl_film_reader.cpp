#include "gpu/gl/gl_film_reader.h"

#include <bit>

#include "opengl/compute.h"

namespace gb {
namespace {

// The window's context shares nothing with this one, so its values cross to the host.
struct GlFrame final : DeviceFrame {
  [[nodiscard]] float* values() const override { return memory.get(); }
  [[nodiscard]] bool canBeLinked() const override { return false; }
  [[nodiscard]] std::unique_ptr<GlLink> linkTo(unsigned /*glBuffer*/) const override {
    throw std::logic_error("an OpenGL frame cannot be linked");
  }

  [[nodiscard]] Grid download() const override {
    Grid grid(size, channels, Contents::kAny);
    const auto bytes = static_cast<GLsizeiptr>(grid.values().size_bytes());
    context->makeCurrent();
    const GlBufferObject staging = makeGlBuffer();
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    glBindBuffer(GL_COPY_WRITE_BUFFER, staging.name());
    glBufferData(GL_COPY_WRITE_BUFFER, bytes, nullptr, GL_STREAM_READ);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 0, 0, bytes);
    glGetBufferSubData(GL_COPY_WRITE_BUFFER, 0, bytes, grid.values().data());
    context->check("copying memory");
    return grid;
  }

  const HeadlessContext* context = nullptr;
  std::shared_ptr<float> memory;
  GLuint buffer = 0;
  ImageSize size;
  std::size_t channels = 0;
};

}  // namespace

PassDevice& GlFilmReader::passes() {
  context_.makeCurrent();
  return passes_;
}

std::shared_ptr<const DeviceFrame> GlFilmReader::takeFrame(ImageSize size, std::size_t channels) {
  const auto frame = std::make_shared<GlFrame>();
  frame->context = &context_;
  frame->memory = passes().take(size.pixels() * channels);
  frame->buffer = passes_.bufferOf(frame->memory.get());
  frame->size = size;
  frame->channels = channels;
  return frame;
}

void GlFilmReader::launch(int kernel, FilmJob job, uint channels, ImageSize size) {
  // The least that a driver allows.
  constexpr uint kMostGroups = 65535;
  constexpr uint kLanes = 32;
  context_.makeCurrent();
  for (Raster* raster : {&job.densities, &job.noise}) passes_.bind(*raster, 0);
  job_.write(std::as_bytes(std::span(&job, 1)));
  job_.bindFrom(0);
  // A block that a launch does not use must be bound all the same.
  (job.summary != nullptr ? GlBuffer::namedBy(job.summary) : job_).bindFrom(1);
  const auto rows = static_cast<uint>(size.rows());
  for (uint channel = 0; channel < channels; ++channel) {
    const GlBuffer& counters = GlBuffer::namedBy(job.channels[channel].counters);
    const std::map<std::string, int> variant{
        {"KERNEL", kernel},
        {"SLICES", counters.sliceCount()},
        {"SLICE_SHIFT", std::countr_zero(counters.sliceBytes() / sizeof(std::uint64_t))}};
    GlProgram& program = programs_[variant];
    if (program.name() == 0) program = buildComputeProgram("shaders/film.comp", variant);
    counters.bindFrom(kFirstOutputBinding);
    glUseProgram(program.name());
    glUniform1ui(uniformOf(program, "channel"), channel);
    kernel == kSumNoise ? glDispatchCompute(kNoiseWarps, 1, 1)
                        : glDispatchCompute((static_cast<uint>(size.columns()) + kLanes - 1) / kLanes,
                                            std::min(rows, kMostGroups), (rows - 1) / kMostGroups + 1);
  }
  glMemoryBarrier(GL_ALL_BARRIER_BITS);
  context_.check("reading the film");
}

}  // namespace gb
