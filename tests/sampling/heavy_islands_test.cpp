// Fog that shows no shape of a single island, and keeps its light.
#include "sampling/heavy_islands.h"

#include "sampling/ladder.h"
#include "scene_io/scene_file.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

struct HeavyIslands : testing::Test {
  // The first half has that many islands of two walkers each, and the second is idle.
  void populate(std::size_t islands, double slope, double weightOfFirst) {
    population.walkers.assign(4 * islands, {});
    for (std::size_t place = 0; place < 2 * islands; ++place) {
      Walker& walker = population.walkers[place];
      const std::size_t island = place % islands;
      walker.state.c = {0.01 * static_cast<double>(island), 0};
      walker.slope = {{slope, 0}, {0, slope}};
      walker.firstHit = 9;
      walker.fate = {.hits = 1, .lastHit = 9, .escapeTime = 20, .period = 0, .lastOffset = {}};
      walker.weight = (island == 0 ? weightOfFirst : 1) / 2;
    }
  }

  // Returns the light that is paid now.
  double spread() {
    const Rectangle view = ladderOf(plan).back();
    spreadHeavyIslands(plan, stageBetween(plan, view, view, 1, 1).box, population, 10, owed);
    return planeLightOf(plan.counting, population)[0];
  }

  TracePlan plan = Plan(sceneOf("view.span = 1e-6"), FastPaths::kAll).traces.at(0);
  WalkResult population;
  OwedLight owed{};
};

TEST_F(HeavyIslands, ShareTheirLightAndOweWhatTheOthersCannotTake) {
  populate(100, 1e4, 51);
  EXPECT_NEAR(spread(), 150, 1e-9);
  EXPECT_NEAR(2 * population.walkers[0].weight, 150.0 / 20, 1e-9);
  populate(100, 1e4, 251);
  EXPECT_NEAR(spread(), 200, 1e-9);
  for (const double paid : {200, 150, 100}) {
    populate(100, 1e4, 1);
    EXPECT_NEAR(spread(), paid, 1e-9);
  }
}

TEST_F(HeavyIslands, AreNotThoseThatAreAsLargeAsTheirWeight) {
  populate(100, 0.1, 51);
  spread();
  EXPECT_EQ(2 * population.walkers[0].weight, 51);
}

// With this seed, one island would paint its Julia set over the fog.
TEST(Fog, OfLongOrbitsIsEven) {
  constexpr std::size_t kSide = 16;
  Scene scene = presetScene("nebulabrot");
  scene.view.center = Complex(-0.1916021188100179, -0.11753049532572431);
  scene.view.span = 2.765655517578125e-06;
  scene.image = {20 * kSide, 15 * kSide};
  scene.sampling.samples = 8'000'000;
  const std::vector<float> densities = densitiesOf(cpu(), scene);
  std::vector<double> blocks(scene.image.pixels() / kSide / kSide);
  for (std::size_t pixel = 0; pixel < scene.image.pixels(); ++pixel)
    blocks[pixel / (20 * kSide * kSide) * 20 + pixel / kSide % 20] += densities[pixel];
  EXPECT_LT(std::ranges::max(blocks) / std::ranges::min(blocks), 1.2);
}

}  // namespace
}  // namespace gb::test
