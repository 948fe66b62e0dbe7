// What the parts of the stand-in share.
#pragma once

#include <cuda_runtime_api.h>

#include <functional>

#include "cuda_stand_in/faults.h"
#include "ptx/warp.h"

namespace stand_in {

// Also leaves the error for cudaGetLastError().
cudaError_t fail(cudaError_t error);
cudaError_t unclearedError();
int currentDevice();
bool hasCrashed();
void count(const std::function<void(Usage&)>& change);

// It must be of the current device.
cudaError_t checkStream(cudaStream_t stream);
cudaError_t enqueue(cudaStream_t stream, std::function<void()> work);
// Does the work of all its streams.
void finishDevice(int device);

ptx::Allocations allocationsOn(int device);

// The program paces its work by the clock. While a report is asked for, a launch takes the time that the
// model gives it, and not the interpreter's.
// `launch` returns its seconds.
void runInModelTime(const std::function<double()>& launch);

}  // namespace stand_in
