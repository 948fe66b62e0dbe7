#include "gpu/gl/gl_gpu.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <climits>

#include "base/error.h"
#include "base/platform.h"
#include "base/text.h"
#include "gpu/gl/gl_film_reader.h"
#include "gpu/gl/gl_shaders.h"
#include "kernels/gpu/cuda_blocks.h"
#include "opengl/compute.h"
#include "scene/numbers.h"

namespace gb {
namespace {

std::size_t limitOf(GLenum name) {
  GLint64 value = 0;
  glGetInteger64v(name, &value);
  return static_cast<std::size_t>(value);
}

class GlGpu final : public Gpu {
 public:
  GlGpu(unsigned index, std::size_t largestBuffer)
      : context_(index),
        traits_(glTraitsOf(glText(GL_RENDERER))),
        // OpenGL does not tell a GPU's size. This fills the largest, and launches are sized from their time.
        warps_(isSoftwareRenderer(traits_.name) ? kWarpsPerBlock * std::min(coreCount(), 64U) : 2048),
        sliceBytes_(std::bit_floor(std::min<std::size_t>(limitOf(GL_MAX_SHADER_STORAGE_BLOCK_SIZE),
                                                         largestBuffer == 0 ? INT_MAX : largestBuffer))),
        mostSlices_(std::min(limitOf(GL_MAX_COMPUTE_SHADER_STORAGE_BLOCKS),
                             limitOf(GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS)) -
                    kFirstOutputBinding),
        job_(context_, kMostJobBytes, kMostJobBytes),
        reader_(*this, context_),
        end_(context_) {}

  [[nodiscard]] const GpuTraits& traits() const override { return traits_; }
  [[nodiscard]] uint warpCount(bool /*wide*/, int /*path*/) const override { return warps_; }

  std::unique_ptr<GpuBuffer> allocate(std::size_t bytes) override {
    // The shaders' indices have 32 bits.
    const std::size_t most = std::min(mostSlices_ * sliceBytes_, sizeof(std::uint64_t) << 32U);
    if (bytes > most) {
      throw DeviceError(
          fmt::format("this needs {} on the GPU, and its OpenGL driver binds {}; try --backend cpu",
                      describeBytes(static_cast<double>(bytes)), describeBytes(static_cast<double>(most))));
    }
    return std::make_unique<GlBuffer>(context_, bytes, sliceBytes_);
  }

  std::unique_ptr<Download> allocateDownload(std::size_t bytes) override {
    return std::make_unique<GlDownload>(context_, bytes);
  }

  bool prepare(const KernelChoice& kernel, const GpuBuffer& output, bool waits) override {
    return programFor(kernel, output, waits) != 0;
  }

  void launch(const KernelChoice& kernel, std::span<std::byte> job, const Bindings& bindings,
              uint warps) override {
    glUseProgram(programFor(kernel, *bindings.output, true));
    job_.write(job);
    GLuint binding = 0;
    for (const GpuBuffer* buffer : std::initializer_list<const GpuBuffer*>{
             &job_, bindings.code, bindings.progress, bindings.queues, bindings.cells, bindings.tallies,
             bindings.rings, bindings.terms, bindings.output}) {
      // A block that a launch does not use must be bound all the same.
      const auto& bound = dynamic_cast<const GlBuffer&>(buffer != nullptr ? *buffer : *bindings.queues);
      if (bound.sliceCount() > 1 && binding != kFirstOutputBinding)
        throw DeviceError("the OpenGL driver's buffers are too small");
      bound.bindFrom(binding++);
    }
    glDispatchCompute(warps, 1, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);
    context_.check("launching a shader");
  }

  void finish() override {
    end_.record();
    end_.wait();
  }

  FilmReader& filmReader() override { return reader_; }

 private:
  static constexpr std::size_t kMostJobBytes = 4096;

  struct Shader {
    std::optional<ProgramBuild> build;
    GlProgram program;
  };

  // 0 while it is being compiled.
  GLuint programFor(KernelChoice kernel, const GpuBuffer& output, bool waits) {
    context_.makeCurrent();
    kernel.realPowers = false;
    const int slices = kernel.task == KernelTask::kEscapeTime || kernel.task == KernelTask::kDeep
                           ? 1
                           : dynamic_cast<const GlBuffer&>(output).sliceCount();
    Shader& shader = shaders_[{kernel, slices}];
    if (shader.program.name() != 0) return shader.program.name();
    if (!shader.build)
      shader.build.emplace(std::map{
          std::pair<const GLenum, ShaderSource>{GL_COMPUTE_SHADER, shaderOf(kernel, slices, sliceBytes_)}});
    if (!waits && !shader.build->isReady()) return 0;
    try {
      shader.program = shader.build->finish();
    } catch (const std::runtime_error& error) {
      context_.check("compiling a shader");
      throw DeviceError(error.what());
    }
    shader.build.reset();
    return shader.program.name();
  }

  HeadlessContext context_;
  GpuTraits traits_;
  uint warps_;
  std::size_t sliceBytes_;
  std::size_t mostSlices_;
  std::map<std::pair<KernelChoice, int>, Shader> shaders_;
  GlBuffer job_;
  GlFilmReader reader_;
  // Last, so that its destructor makes the context current for the others'.
  GlFence end_;
};

FoundGpu describe(unsigned index) {
  if (HeadlessContext::isKnownSoftware(index)) return {.name = "Mesa on the CPU", .isSoftware = true};
  try {
    const HeadlessContext context(index);
    const std::string name = glText(GL_RENDERER);
    return {.name = name, .isSoftware = isSoftwareRenderer(name)};
  } catch (const DeviceError& error) {
    return {.name = "unknown GPU", .problem = error.what()};
  }
}

}  // namespace

GpuTraits glTraitsOf(const std::string& renderer) {
  if (isSoftwareRenderer(renderer)) {
    // Mesa silently ends all loops of a launch after 65,535 passes, and no pass costs less than 1.
    return {.name = renderer,
            .speed = 2e7,
            .doubleSpeed = 1e7,
            .fastPaths = FastPaths::kSteady,
            .mostBudget = 60'000};
  }
  // That of a small integrated GPU.
  constexpr double kSpeed = 1e10;
  // The others, such as Intel's Xe, may emulate it, in shaders that take them too long to compile.
  constexpr std::array kWithDouble{"nvidia", "geforce", "quadro", "amd", "radeon"};
  const bool hasDouble = std::ranges::any_of(kWithDouble, [name = lowerCase(renderer)](const char* mark) {
    return name.find(mark) != std::string::npos;
  });
  return {.name = renderer,
          .speed = kSpeed,
          .doubleSpeed = hasDouble ? kSpeed / 32 : 0,
          .fastPaths = FastPaths::kSteady};
}

GpuSurvey surveyGl() {
  GpuSurvey survey;
  try {
    for (unsigned index = 0; index < HeadlessContext::deviceCount(); ++index)
      survey.gpus.push_back(describe(index));
  } catch (const DeviceError& error) {
    survey.problem = error.what();
  }
  return survey;
}

std::unique_ptr<Gpu> openGlGpu(unsigned index, std::size_t largestBuffer) {
  return std::make_unique<GlGpu>(index, largestBuffer);
}

}  // namespace gb
