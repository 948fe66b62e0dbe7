// Rough costs of the GPU kernels' work, in instructions of a warp. They size launches and choose devices.
#pragma once

#include <span>

#include "kernels/gpu/jobs.h"
#include "kernels/gpu/kernel_choice.h"
#include "plan/orbit_plan.h"

namespace gb {

// Of a replayed point beyond its step. The time of its atomics is most of it.
inline constexpr int kPointCost = 100;

int programCost(std::span<const Instruction<double>> program, bool isInterpreted);
int stepCost(const OrbitPlan& orbit, bool isInterpreted);

// Fills in the steps, which do not depend on `isInterpreted`, and the costs.
Schedule scheduleFor(KernelTask task, const OrbitPlan& orbit, bool isInterpreted);
// The most that a warp spends between two looks at its budget.
int costliestTurn(const Schedule& schedule);

}  // namespace gb
