// The sampler of close views. It works in epochs: a fresh population descends to the view, and paints it.
#pragma once

#include "sampling/sampler.h"

namespace gb {

// There is one plan, or one for each moment of a motion blur. They and the ranks must outlive the sampler.
std::unique_ptr<Sampler> makeWalkSampler(std::span<const TracePlan> moments, Communicator& ranks);

}  // namespace gb
