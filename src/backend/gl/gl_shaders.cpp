#include "backend/gl/gl_shaders.h"

#include <bit>

#include "backend/backend.h"

namespace gb {

ShaderSource shaderOf(const KernelChoice& kernel, int slices, std::size_t sliceBytes) {
  if (kernel.task == KernelTask::kBaseline) throw DeviceError("the baseline kernel exists for CUDA only");
  const auto flag = [](bool value) { return value ? 1 : 0; };
  const char* path = kernel.task == KernelTask::kEscapeTime ? "shaders/escape.comp" : "shaders/trace.comp";
  ShaderSource shader{kernel.task == KernelTask::kDeep ? "shaders/deep.comp" : path,
                      {{"WIDE", flag(kernel.wide)},
                       {"PATH", kernel.path},
                       {"MANDELBROT", flag(kernel.mandelbrot)},
                       {"DEGREE", kernel.degree},
                       {"START_IS_PROGRAM", flag(kernel.startIsProgram)},
                       {"ANTI", flag(kernel.task == KernelTask::kStaying)},
                       {"SLICES", slices},
                       {"SLICE_SHIFT", std::countr_zero(sliceBytes / sizeof(std::uint64_t))}}};
  if (!kernel.formula.empty()) shader.replacements.emplace(kFormulaFile, kernel.formula);
  return shader;
}

}  // namespace gb
