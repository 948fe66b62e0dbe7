// The walkers of a close view as the host holds them, and how they are shared out.
#pragma once

#include <bit>
#include <vector>

#include "kernels/orbit/scalar_maths.h"
#include "plan/view_plan.h"

namespace gb {

using HostMaths = ScalarMaths<double>;
// An engine in single precision converts them, and loses nothing of what it has traced itself.
using Walker = HostMaths::Walker;
using Walkers = std::vector<Walker>;

struct WalkResult {
  Walkers walkers;
  // After a descent, one for each walker.
  Walkers children;
};

// Populations are multiples of this, and are dealt to ranks and devices in such runs of similar walkers.
inline constexpr std::size_t kWalkersInAHand = 64;

// The share of one of several ranks or devices.
Walkers dealt(const Walkers& all, std::size_t part, std::size_t parts);
// Puts all the shares together again.
WalkResult collected(std::vector<WalkResult> parts);

template <class Scalar>
WalkStage<Scalar> stageIn(const WalkStage<double>& stage);

}  // namespace gb
