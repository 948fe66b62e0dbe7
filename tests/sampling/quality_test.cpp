// How good the default sampler is, for a fixed number of samples.
#include "support/scenes.h"

namespace gb::test {
namespace {

struct Spread {
  double noise;
  // Pixels where two seeds differ by more than ten mean pixels.
  long specks;
};

Spread spreadOf(Scene scene) {
  const std::vector<float> a = densitiesOf(cpu(), scene);
  ++scene.sampling.seed;
  const std::vector<float> b = densitiesOf(cpu(), scene);
  const double mean = (sumOf(a) + sumOf(b)) / static_cast<double>(2 * a.size());
  Spread spread{spreadBetween(a, b), 0};
  for (std::size_t pixel = 0; pixel < a.size(); ++pixel)
    spread.specks += std::abs(a[pixel] - b[pixel]) > 10 * mean ? 1 : 0;
  return spread;
}

const std::string kCubicFormula = "orbit.formula = '0.3w^3 + 0.4w^2 + w + c'\n";
const std::string kWellKnownZoom =
    "view = { center = '-0.0443594-0.986749i', span = 0.01134 }\nchannel.max_iterations = 5000\n";

// Each ceiling is about a quarter above what was measured.
TEST(SamplerQuality, StaysUnderACeilingOfNoiseOnEachKindOfScene) {
  for (const auto& [text, ceiling] : std::vector<std::pair<std::string, double>>{
           {"", 0.023},
           {"channel.max_iterations = 100000", 0.12},
           {kCubicFormula + "channel.max_iterations = 200", 0.014},
           {"channel = { min_iterations = 1000, max_iterations = 10000 }", 0.5},
           {"mode = 'anti-buddhabrot'\nchannel.max_iterations = 100", 0.007},
           {"view.tilt = { zr_cr = 40, zi_cr = 20 }", 0.035},
           {kWellKnownZoom, 0.19},
           {kCubicFormula + "view = { center = '0.5+0.4i', span = 0.01 }\nchannel.max_iterations = 200",
            0.31}}) {
    EXPECT_LT(spreadOf(sceneOf(text, {200, 200}, 5'000'000)).noise, ceiling) << text;
  }
}

// Nearly all its light is in one island, which only the orbits that are too short lead to. The uniform
// sampler gives 8.5e-6, to 4%, from 8e8 samples.
TEST(SamplerQuality, FindsTheLightOfABandInAZoomWithEverySeed) {
  Scene scene = sceneOf(
      "view = { center = '-0.0443594-0.986749i', span = 0.01134 }\nchannel = { min_iterations = 100, max_iterations = 1000 }",
      {256, 256}, 5'000'000);
  for (; scene.sampling.seed <= 5; ++scene.sampling.seed)
    EXPECT_NEAR(sumOf(densitiesOf(cpu(), scene)), 8.5e-6, 2.5e-6);
}

// With cells there would be hundreds.
TEST(SamplerQuality, AZoomHasFewSpecks) {
  EXPECT_LT(spreadOf(sceneOf(kWellKnownZoom, {512, 512}, 20'000'000)).specks, 30);
}

}  // namespace
}  // namespace gb::test
