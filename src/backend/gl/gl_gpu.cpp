#include "backend/gl/gl_gpu.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <climits>

#include "backend/backend.h"
#include "backend/gl/egl_context.h"
#include "base/platform.h"
#include "opengl/compute.h"
#include "scene/numbers.h"

namespace gb {
namespace {

// As in shaders/lane.glsl and trace.comp.
constexpr uint kLanesPerGroup = 64;
constexpr GLuint kFirstOutputBinding = 7;

void checkGl(const char* doing) {
  const GLenum error = glGetError();
  if (error == GL_NO_ERROR) return;
  if (error == GL_OUT_OF_MEMORY)
    throw DeviceError("the GPU is out of memory; try a smaller picture, or --backend cpu");
  throw DeviceError(fmt::format("OpenGL failed while {}: error {:#x}", doing, error));
}

std::size_t limitOf(GLenum name) {
  GLint64 value = 0;
  glGetInteger64v(name, &value);
  return static_cast<std::size_t>(value);
}

// One array, in as many storage buffers as it takes.
class GlBuffer final : public GpuBuffer {
 public:
  GlBuffer(const EglContext& context, std::size_t bytes, std::size_t sliceBytes)
      : context_(context), sliceBytes_(sliceBytes) {
    for (std::size_t first = 0; first < bytes; first += sliceBytes) {
      glBindBuffer(GL_SHADER_STORAGE_BUFFER, slices_.emplace_back(makeGlBuffer()).name());
      glBufferData(GL_SHADER_STORAGE_BUFFER, static_cast<GLsizeiptr>(std::min(sliceBytes, bytes - first)),
                   nullptr, GL_DYNAMIC_COPY);
      checkGl("allocating memory");
    }
    clear();
  }
  GlBuffer(const GlBuffer&) = delete;
  GlBuffer& operator=(const GlBuffer&) = delete;
  ~GlBuffer() override { context_.makeCurrent(); }

  void write(std::size_t offset, std::span<const std::byte> bytes) override {
    copy(offset, bytes, glBufferSubData);
  }
  void read(std::size_t offset, std::span<std::byte> bytes) override {
    copy(offset, bytes, glGetBufferSubData);
  }

  void clear() override {
    context_.makeCurrent();
    for (const GlBufferObject& slice : slices_) {
      glBindBuffer(GL_SHADER_STORAGE_BUFFER, slice.name());
      glClearBufferData(GL_SHADER_STORAGE_BUFFER, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT, nullptr);
    }
    checkGl("clearing memory");
  }

  [[nodiscard]] void* address() const override { return nullptr; }
  [[nodiscard]] int sliceCount() const { return static_cast<int>(slices_.size()); }

  void bindFrom(GLuint binding) const {
    for (const GlBufferObject& slice : slices_)
      glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding++, slice.name());
  }

 private:
  template <class Bytes, class Call>
  void copy(std::size_t offset, Bytes bytes, Call call) {
    context_.makeCurrent();
    while (!bytes.empty()) {
      const std::size_t count = std::min(bytes.size(), sliceBytes_ - offset % sliceBytes_);
      glBindBuffer(GL_SHADER_STORAGE_BUFFER, slices_.at(offset / sliceBytes_).name());
      call(GL_SHADER_STORAGE_BUFFER, static_cast<GLintptr>(offset % sliceBytes_),
           static_cast<GLsizeiptr>(count), bytes.data());
      offset += count;
      bytes = bytes.subspan(count);
    }
    checkGl("copying memory");
  }

  const EglContext& context_;
  std::size_t sliceBytes_;
  std::vector<GlBufferObject> slices_;
};

class GlGpu final : public Gpu {
 public:
  GlGpu(unsigned index, std::size_t largestBuffer)
      : context_(index),
        name_(glText(GL_RENDERER)),
        sliceBytes_(std::bit_floor(std::min<std::size_t>(limitOf(GL_MAX_SHADER_STORAGE_BLOCK_SIZE),
                                                         largestBuffer == 0 ? INT_MAX : largestBuffer))),
        mostSlices_(std::min(limitOf(GL_MAX_COMPUTE_SHADER_STORAGE_BLOCKS),
                             limitOf(GL_MAX_SHADER_STORAGE_BUFFER_BINDINGS)) -
                    kFirstOutputBinding),
        job_(makeGlBuffer()) {}
  GlGpu(const GlGpu&) = delete;
  GlGpu& operator=(const GlGpu&) = delete;
  ~GlGpu() override { context_.makeCurrent(); }

  [[nodiscard]] std::string name() const override { return name_; }

  // OpenGL does not tell a GPU's size. This fills the largest, and launches are sized from their time.
  [[nodiscard]] uint laneCount() const override {
    return isSoftwareRenderer(name_) ? 4 * kLanesPerGroup * std::min(coreCount(), 64U) : 1U << 16U;
  }

  // With no votes, one idle lane makes its neighbours wait through a refill, so refills are further apart.
  [[nodiscard]] int stepsPerVote(double stepsPerOrbit) const override {
    return static_cast<int>(std::clamp(stepsPerOrbit / 3, 4.0, 64.0));
  }

  // Mesa's software driver silently ends all loops of a launch after 65,535 passes, so every loop is counted
  // at its longest, as if none were unrolled and a refill came before each step.
  [[nodiscard]] int mostStepsPerLaunch(const OrbitPlan& orbit) const override {
    if (!isSoftwareRenderer(name_)) return INT_MAX;
    constexpr int kPassesOfASeriesCall = 120;
    int passes = 80 + (orbit.branch == Branch::kArgC ? kPassesOfASeriesCall : 0);
    for (const Instruction<double>& instruction : orbit.instructions<double>()) {
      const int opcode = instruction.opcode;
      const bool sumsSeries = opcode == kOpPower || opcode == kOpExponentOf || opcode >= kOpExp;
      passes += 6 + (sumsSeries ? kPassesOfASeriesCall : 0) + (opcode == kOpWholePower ? 44 : 0);
    }
    return std::max(1, 60000 / passes - 2);
  }

  std::unique_ptr<GpuBuffer> allocate(std::size_t bytes) override {
    // The shaders' indices have 32 bits.
    const std::size_t most = std::min(mostSlices_ * sliceBytes_, sizeof(std::uint64_t) << 32U);
    if (bytes > most) {
      throw DeviceError(
          fmt::format("this needs {} on the GPU, and its OpenGL driver binds {}; try --backend cpu",
                      describeBytes(static_cast<double>(bytes)), describeBytes(static_cast<double>(most))));
    }
    context_.makeCurrent();
    return std::make_unique<GlBuffer>(context_, bytes, sliceBytes_);
  }

  void prepare(const KernelChoice& kernel) override { programFor(kernel, 1); }

  void launch(const KernelChoice& kernel, std::span<std::byte> job, const Bindings& bindings,
              uint lanes) override {
    glUseProgram(programFor(kernel, dynamic_cast<GlBuffer&>(*bindings.output).sliceCount()));
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, job_.name());
    glBufferData(GL_SHADER_STORAGE_BUFFER, static_cast<GLsizeiptr>(job.size()), job.data(), GL_STREAM_DRAW);
    GLuint binding = 1;
    for (GpuBuffer* buffer : {bindings.code, bindings.report, bindings.orbits, bindings.cells,
                              bindings.tallies, bindings.light, bindings.output}) {
      if (const auto* bound = dynamic_cast<GlBuffer*>(buffer)) {
        if (bound->sliceCount() > 1 && binding != kFirstOutputBinding)
          throw DeviceError("the OpenGL driver's buffers are too small");
        bound->bindFrom(binding);
      }
      ++binding;
    }
    glDispatchCompute((lanes + kLanesPerGroup - 1) / kLanesPerGroup, 1, 1);
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_BUFFER_UPDATE_BARRIER_BIT);
    checkGl("launching a shader");
  }

 private:
  GLuint programFor(const KernelChoice& kernel, int slices) {
    context_.makeCurrent();
    GlProgram& program = programs_[{kernel, slices}];
    if (program.name() != 0) return program.name();
    if (kernel.task == KernelTask::kBaseline) throw DeviceError("the baseline kernel exists for CUDA only");
    try {
      program = buildComputeProgram(
          kernel.task == KernelTask::kEscape ? "shaders/escape.comp" : "shaders/trace.comp",
          {{"WIDE", kernel.wide},
           {"PATH", kernel.path},
           {"DEGREE", kernel.degree},
           {"START_IS_PROGRAM", kernel.startIsProgram},
           {"SLICES", slices},
           {"SLICE_SHIFT", std::countr_zero(sliceBytes_ / sizeof(std::uint64_t))}});
    } catch (const std::runtime_error& error) {
      throw DeviceError(error.what());
    }
    return program.name();
  }

  EglContext context_;
  std::string name_;
  std::size_t sliceBytes_;
  std::size_t mostSlices_;
  GlBufferObject job_;
  std::map<std::pair<KernelChoice, int>, GlProgram> programs_;
};

FoundGpu describe(unsigned index) {
  if (EglContext::isKnownSoftware(index)) return {.name = "Mesa on the processor", .isSoftware = true};
  try {
    const EglContext context(index);
    const std::string name = glText(GL_RENDERER);
    return {.name = name, .isSoftware = isSoftwareRenderer(name)};
  } catch (const DeviceError& error) {
    return {.name = "unknown GPU", .problem = error.what()};
  }
}

}  // namespace

GpuSurvey surveyGl() {
  GpuSurvey survey;
  try {
    for (unsigned index = 0; index < EglContext::deviceCount(); ++index)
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
