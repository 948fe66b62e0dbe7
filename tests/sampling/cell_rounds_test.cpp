#include "sampling/cell_rounds.h"

#include <random>
#include <set>

#include "kernels/orbit/scalar_maths.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

SamplerSetup setupFor(Policy policy) {
  return {.policy = policy,
          .seed = 5,
          .regionAspect = 2,
          .mostHalvings = 22,
          .watchesDistance = true,
          .mostCells = 1U << 14U,
          .channelPlanes = {1}};
}

// The covariance of two samples (x, y) apart on the torus, where a random straight edge crosses the cell.
double edgeCovariance(uint x, uint y) {
  constexpr double kMeanDistance = 0.5214054331647207;
  double distance = 0;
  for (const double across : {x * 0x1p-32, 1 - x * 0x1p-32}) {
    for (const double up : {y * 0x1p-32, 1 - y * 0x1p-32})
      distance += (1 - across) * (1 - up) * std::hypot(across, up);
  }
  return kMeanDistance - distance;
}

TEST(Sampler, StridesSpreadAnyNumberOfPassesEvenlyAndTheOddOnesSteadilyLessSo) {
  std::set<std::pair<uint, uint>> strides;
  for (uint place = 0; place < 200; ++place) {
    const auto sequence = ScalarMaths<float>::sequenceOf({}, {}, 0, {place, 0, 0, 0});
    strides.emplace(sequence.strideX, sequence.strideY);
  }
  // The variances of the passes' sum, and of the even ones less the odd, and what the next pass adds to each.
  double ofSum = 0;
  double ofDifference = 0;
  double toSum = edgeCovariance(0, 0);
  double toDifference = toSum;
  for (uint passes = 1; passes < 300'000; ++passes) {
    ofSum += toSum;
    ofDifference += toDifference;
    double covariance = 0;
    for (const auto& [x, y] : strides)
      covariance += edgeCovariance(passes * x, passes * y) / static_cast<double>(strides.size());
    toSum += 2 * covariance;
    toDifference += passes % 2 == 0 ? 2 * covariance : -2 * covariance;
    if (passes < 8) continue;
    // Random samples would give 0.52 for each pass.
    ASSERT_LT(ofSum, 0.7 * std::sqrt(passes)) << passes;
    ASSERT_NEAR(std::sqrt(ofDifference / ofSum / 2.3), 1, 0.2) << passes;
  }
}

TEST(Sampler, AnyWayOfTakingDrawsEachSampleOnceAndExactlyAsMany) {
  CellRounds sampler(setupFor(Policy::kRandom), false);
  std::mt19937 random(6);
  std::set<std::pair<uint, uint>> seen;
  std::uint64_t drawn = 0;
  while (sampler.samples() < 50'001) {
    for (const Batch& whole :
         sampler.take(std::min<std::uint64_t>(1 + random() % 9000, 50'001 - sampler.samples()))) {
      for (const Batch& batch : {partOf(whole, 0, 3), partOf(whole, 1, 3), partOf(whole, 2, 3)}) {
        for (std::uint64_t index = 0; index < std::uint64_t{batch.cellCount} * batch.passCount;
             ++index, ++drawn) {
          seen.emplace((batch.firstCell + index / batch.passCount * batch.cellStride) % batch.tableSize,
                       batch.firstPass + 2 * (index % batch.passCount));
        }
      }
    }
  }
  EXPECT_EQ(drawn, 50'001);
  EXPECT_EQ(seen.size(), 50'001);
}

TEST(Sampler, CellsGatherWhereTheLightIsAndStillCoverTheRegionWithTheRightWeights) {
  CellRounds sampler(setupFor(Policy::kCells), false);
  const auto isBright = [](const Cell& cell) { return cell.x < 1U << 28U && cell.y < 1U << 28U; };
  while (sampler.round().number < 6) {
    sampler.take(UINT64_MAX);
    if (!sampler.awaitsTallies()) continue;
    Tallies tallies;
    for (const Cell& cell : sampler.round().table.cells)
      tallies.cells.push_back({isBright(cell) ? 1U << 20U : 0U, 100, 0, 0, 0});
    sampler.learn(tallies);
  }
  const CellTable& table = sampler.round().table;
  std::uint64_t area = 0;
  for (const Cell& cell : table.cells) {
    ASSERT_EQ(cell.weightShift + halvingsAcross(cell) + halvingsUp(cell), table.unitDepth);
    area += std::uint64_t{1} << cell.weightShift;
  }
  EXPECT_EQ(area, std::uint64_t{1} << table.unitDepth);
  // The bright corner is 1/256 of the region.
  EXPECT_GT(std::ranges::count_if(table.cells, isBright), table.cells.size() / 2);
}

}  // namespace
}  // namespace gb::test
