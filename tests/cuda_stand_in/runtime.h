// What the parts of the stand-in share.
#pragma once

#include <cuda_runtime.h>

namespace stand_in {

// Also leaves the error for cudaGetLastError().
cudaError_t fail(cudaError_t error);
cudaError_t checkStream(cudaStream_t stream);

}  // namespace stand_in
