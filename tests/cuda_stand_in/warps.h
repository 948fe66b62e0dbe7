// Runs a kernel's lanes as fibers, one warp at a time.
#pragma once

#include <cuda_runtime.h>

namespace stand_in {

// Ends the process if the lanes of a warp do not all reach the same votes.
void runGrid(const std::function<void()>& lane, dim3 grid, dim3 block);

}  // namespace stand_in
