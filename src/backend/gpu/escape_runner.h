// Traces escape times on one GPU.
#pragma once

#include "backend/backend.h"
#include "backend/gpu/gpu_workspace.h"
#include "plan/plan.h"

namespace gb {

// How many rows of that width one call may have.
std::size_t mostEscapeRows(std::size_t width);

// Fills those rows of the map, or none of them.
void traceEscapeRows(GpuWorkspace& workspace, const EscapePlan& plan, std::size_t firstRow,
                     std::size_t rowCount, EscapeMap& map, const std::stop_token& stop);

}  // namespace gb
