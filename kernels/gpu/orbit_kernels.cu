// Compiles the warps' code for each form that needs no compiler at run time.
#include "kernels/gpu/launch.h"
#include "kernels/gpu/warp_kernel.cuh"

namespace gb {
namespace {

template <class Form>
const void* escapingKernel() {
  return kernelOf<Form, TraceWarp<Form, false>>();
}

template <class Form>
const void* kernelFor(KernelTask task) {
  if (task == KernelTask::kEscapeTime) return kernelOf<Form, EscapeWarp<Form>>();
  return task == KernelTask::kStaying ? kernelOf<Form, TraceWarp<Form, true>>() : escapingKernel<Form>();
}

// A lower degree is filled up with zeros.
template <Powers kPowers, int kDegree, int... kHigher>
const void* unrolledPolynomial(int degree) {
  if constexpr (sizeof...(kHigher) > 0) {
    if (degree > kDegree) return unrolledPolynomial<kPowers, kHigher...>(degree);
  }
  return escapingKernel<Form<float, kPolynomial, false, kDegree, kPowers, false>>();
}

// Only the main job has a kernel for each degree. In double, the loop costs nothing beside the arithmetic.
template <class Number>
const void* polynomialKernel(const KernelChoice& choice) {
  using AnyDegree = Form<Number, kPolynomial, false, 0, Powers::kAny, false>;
  if (choice.task == KernelTask::kEscapeTime) return kernelOf<AnyDegree, EscapeWarp<AnyDegree>>();
  if (choice.task == KernelTask::kStaying) return kernelOf<AnyDegree, TraceWarp<AnyDegree, true>>();
  if constexpr (sizeof(Number) == sizeof(double)) {
    return escapingKernel<AnyDegree>();
  } else {
    return choice.realPowers ? unrolledPolynomial<Powers::kReal, 3, 4, 6, kMaxDegree>(choice.degree)
                             : unrolledPolynomial<Powers::kComplex, 3, 4, 6, kMaxDegree>(choice.degree);
  }
}

template <class Number>
const void* kernelIn(const KernelChoice& choice) {
  if (choice.path == kProgram)
    return kernelFor<Form<Number, kProgram, false, 0, Powers::kAny, true>>(choice.task);
  if (choice.mandelbrot)
    return kernelFor<Form<Number, kQuadratic, true, 2, Powers::kReal, false>>(choice.task);
  if (choice.path == kQuadratic)
    return kernelFor<Form<Number, kQuadratic, false, 2, Powers::kReal, false>>(choice.task);
  return polynomialKernel<Number>(choice);
}

}  // namespace

const void* orbitKernel(const KernelChoice& choice) {
  if (choice.task == KernelTask::kBaseline) return baselineKernel(choice.path);
  if (choice.task == KernelTask::kScatter) return scatterKernel();
  if (choice.task == KernelTask::kDeep) return deepKernel();
  if (choice.task == KernelTask::kWalking) return walkKernel(choice.wide, choice.path);
  if (drawsSpectrum(choice.task)) return spectrumKernel(choice);
  return choice.wide ? kernelIn<double>(choice) : kernelIn<float>(choice);
}

}  // namespace gb
