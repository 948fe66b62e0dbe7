#include "gpu/costs.h"

#include <algorithm>
#include <array>
#include <bit>

namespace gb {
namespace {

constexpr int kSeriesCost = 70;
// Each stage is about as long as its orbits have already lasted. The last is the replay's.
constexpr std::array<int, kQueues> kStepsByQueue{24, 48, 120, 16};

int instructionCost(const Instruction<double>& instruction) {
  const int opcode = instruction.opcode;
  if (opcode == kOpDivide || opcode == kOpRealSqrt) return 10;
  if (opcode == kOpComplexProduct || opcode == kOpConjugateProduct) return 4;
  if (opcode < kOpRealExp || opcode == kOpResult) return 1;
  if (opcode < kOpExp) return kSeriesCost / 2;
  if (opcode == kOpPower && instruction.whole != kNotWhole)
    return 15 + 4 * static_cast<int>(std::bit_width(static_cast<uint>(std::abs(instruction.whole))));
  return opcode < kOpAsin ? kSeriesCost : 2 * kSeriesCost;
}

}  // namespace

int programCost(std::span<const Instruction<double>> program, bool isInterpreted) {
  constexpr int kDecodingCost = 35;
  int cost = 0;
  for (const Instruction<double>& instruction : program)
    cost += instructionCost(instruction) + (isInterpreted ? kDecodingCost : 0);
  return cost;
}

int stepCost(const OrbitPlan& orbit, bool isInterpreted) {
  if (orbit.path == kProgram) return 8 + programCost(orbit.stepCode, isInterpreted);
  return orbit.path == kQuadratic ? 6 : 4 + 4 * orbit.degree;
}

Schedule scheduleFor(KernelTask task, const OrbitPlan& orbit, bool isInterpreted) {
  // Of taking orbits out of a queue and putting them back, and of drawing samples.
  constexpr int kTurnCost = 200;
  // A costly step gains more from full warps than it loses to the queues.
  constexpr int kCostOfAFullStep = 100;
  const int cost = std::max(stepCost(orbit, false), kCostOfAFullStep);
  const auto shortened = [&](int steps) { return std::max(1, (steps * kCostOfAFullStep + cost / 2) / cost); };
  Schedule schedule{};
  schedule.drawSteps = std::min(kMostDrawSteps, shortened(16));
  std::ranges::transform(kStepsByQueue, std::begin(schedule.steps), shortened);

  const int step = stepCost(orbit, isInterpreted);
  const int turn = kTurnCost + programCost(orbit.startCode, isInterpreted) +
                   (orbit.branch == Branch::kArgC ? 2 * kSeriesCost : 0);
  if (task == KernelTask::kWalking) {
    // A turn seeks, follows and paints. Each step of seeking takes up to four more for the slope.
    schedule.steps[1] = std::max(1, shortened(2 * kTrailRun) / kTrailRun);
    schedule.drawCost = 5 * turn +
                        (5 * schedule.steps[0] + kTrailRun * schedule.steps[1] + schedule.drawSteps) * step +
                        schedule.drawSteps * kPointCost;
    return schedule;
  }
  schedule.drawCost = turn + schedule.drawSteps * (2 * step + kPointCost / 2);
  for (uint queue = 0; queue < kQueues; ++queue)
    schedule.costs[queue] = turn + schedule.steps[queue] * (step + (queue == kReplayQueue ? kPointCost : 0));
  return schedule;
}

int costliestTurn(const Schedule& schedule) {
  return std::max(schedule.drawCost, std::ranges::max(schedule.costs));
}

}  // namespace gb
