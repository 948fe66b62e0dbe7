// What NVRTC compiles, with a generated formula.inl. The program defines WIDE, ESCAPE_TIME, WALKING, ANTI,
// SPECTRUM and START_IS_PROGRAM.
#include "kernels/gpu/cuda_warp.h"

namespace gb {

#if WIDE
using Precision = double;
#else
using Precision = float;
#endif

using CompiledForm = Form<Precision, kProgram, false, 0, Powers::kAny, START_IS_PROGRAM != 0>;

#if ESCAPE_TIME
using CompiledWarp = EscapeWarp<CompiledForm>;
#elif WALKING
using CompiledWarp = WalkWarp<CompiledForm>;
#else
using CompiledWarp = TraceWarp<CompiledForm, ANTI != 0, SPECTRUM != 0>;
#endif

extern "C" __global__ void __launch_bounds__(kLanesPerBlock,
                                             WALKING ? kResidentWalkBlocks : CompiledForm::kResidentBlocks)
    compiledKernel(const __grid_constant__ CompiledWarp::Job job) {
  CompiledWarp{job}.runWarp();
}

}  // namespace gb
