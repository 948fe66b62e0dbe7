// The sampler of wide views: it draws from cells of the region, in rounds.
#pragma once

#include "sampling/sampler.h"

namespace gb {

// There is one plan for each moment of a motion blur, or else one. They and the ranks must outlive the
// sampler. With `plansInBackground`, the next round is planned on a thread of its own.
std::unique_ptr<Sampler> makeCellSampler(std::span<const TracePlan> moments, Communicator& ranks,
                                         bool plansInBackground);

}  // namespace gb
