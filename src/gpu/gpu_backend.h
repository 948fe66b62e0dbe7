// A back end on one or several GPUs of either kind.
#pragma once

#include "backend/backend.h"
#include "gpu/gpu.h"

namespace gb {

std::unique_ptr<Backend> openGpuBackend(std::string name, std::vector<std::unique_ptr<Gpu>> gpus,
                                        const GpuOptions& options);

}  // namespace gb
