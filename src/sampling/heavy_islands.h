// Keeps a tiny island that has come down the ladder with far too much weight from painting its own shape.
#pragma once

#include "sampling/population.h"

namespace gb {

// Light times samples, for each half of each class.
using OwedLight = std::array<double, 2 * kWalkerClasses>;

// An island whose walkers stand for many times its own area is there for countless others, and its shape is
// no likelier than theirs. So those of a class share their light more evenly. What they could only take by
// showing their own shapes is owed to later epochs, and none is lost. This epoch will paint `samples`.
void spreadHeavyIslands(const TracePlan& plan, const Box<double>& view, WalkResult& population,
                        double samples, OwedLight& owed);

}  // namespace gb
