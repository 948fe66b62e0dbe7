// Makes a kernel of a warp's code.
#pragma once

#include "kernels/gpu/cuda_warp.h"

namespace gb {

template <class Warp, int kResidentBlocks>
__global__ void __launch_bounds__(kLanesPerBlock, kResidentBlocks)
    warpKernel(const __grid_constant__ typename Warp::Job job) {
  Warp{job}.runWarp();
}

template <class Form, class Warp, int kResidentBlocks = Form::kResidentBlocks>
const void* kernelOf() {
  return reinterpret_cast<const void*>(warpKernel<Warp, kResidentBlocks>);
}

}  // namespace gb
