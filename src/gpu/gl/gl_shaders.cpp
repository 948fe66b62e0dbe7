#include "gpu/gl/gl_shaders.h"

#include <bit>

#include "base/error.h"

namespace gb {
namespace {

const char* pathOf(KernelTask task) {
  switch (task) {
    case KernelTask::kBaseline: throw DeviceError("the baseline kernel exists for CUDA only");
    case KernelTask::kWalking: return "shaders/walk.comp";
    case KernelTask::kEscapeTime: return "shaders/escape.comp";
    case KernelTask::kDeep: return "shaders/deep.comp";
    case KernelTask::kScatter: return "shaders/scatter.comp";
    default: return "shaders/trace.comp";
  }
}

}  // namespace

ShaderSource shaderOf(const KernelChoice& kernel, int slices, std::size_t sliceBytes) {
  const auto flag = [](bool value) { return value ? 1 : 0; };
  ShaderSource shader{pathOf(kernel.task),
                      {{"WIDE", flag(kernel.wide)},
                       {"PATH", kernel.path},
                       {"MANDELBROT", flag(kernel.mandelbrot)},
                       {"DEGREE", kernel.degree},
                       {"START_IS_PROGRAM", flag(kernel.startIsProgram)},
                       {"ANTI", flag(drawsStayingOrbits(kernel.task))},
                       {"SPECTRUM", flag(drawsSpectrum(kernel.task))},
                       {"SLICES", slices},
                       {"SLICE_SHIFT", std::countr_zero(sliceBytes / sizeof(std::uint64_t))}}};
  if (!kernel.formula.empty()) shader.replacements.emplace(kFormulaFile, kernel.formula);
  return shader;
}

}  // namespace gb
