// Compiles the warps' code for spectra. Their adds take most of the time, so few forms are worth a kernel.
#include "kernels/gpu/launch.h"
#include "kernels/gpu/warp_kernel.cuh"

namespace gb {
namespace {

template <class Form, bool kAnti>
const void* spectrumKernelOf() {
  // They need as many registers as a program does.
  return kernelOf<Form, TraceWarp<Form, kAnti, true>,
                  residentBlocks(sizeof(typename Form::Number) == sizeof(double), kProgram)>();
}

template <class Number, bool kAnti>
const void* spectrumKernelIn(const KernelChoice& choice) {
  if (choice.path == kProgram)
    return spectrumKernelOf<Form<Number, kProgram, false, 0, Powers::kAny, true>, kAnti>();
  if constexpr (!kAnti) {
    if (choice.mandelbrot)
      return spectrumKernelOf<Form<Number, kQuadratic, true, 2, Powers::kReal, false>, false>();
  }
  return spectrumKernelOf<Form<Number, kPolynomial, false, 0, Powers::kAny, false>, kAnti>();
}

}  // namespace

const void* spectrumKernel(const KernelChoice& choice) {
  // The plan gives those of anti mode double precision.
  if (choice.task == KernelTask::kStayingSpectrum) return spectrumKernelIn<double, true>(choice);
  return choice.wide ? spectrumKernelIn<double, false>(choice) : spectrumKernelIn<float, false>(choice);
}

}  // namespace gb
