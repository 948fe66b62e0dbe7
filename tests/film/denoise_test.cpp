#include "film/denoise.h"

#include <random>

#include "backend/cpu/cpu_backend.h"
#include "session/session.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

double squaredError(const Picture& a, const Picture& b) {
  double sum = 0;
  for (std::size_t index = 0; index < a.samples().size(); ++index)
    sum += std::pow(a.samples()[index] - b.samples()[index], 2);
  return sum;
}

TEST(Denoise, LowersTheErrorKeepsTheLightAndLeavesTheDensitiesAlone) {
  const std::unique_ptr<Backend> cpu = openCpuBackend(2);
  const auto traced = [&](const Scene& scene, std::uint64_t samples) {
    std::unique_ptr<Session> session = openSession(*cpu, {scene, {.samples = samples}, 2});
    session->run();
    return session;
  };
  for (const std::string text :
       {"channel.max_iterations = 100",
        "orbit.formula = 'w^3 + c'\nview.rotation = 90\nchannel.max_iterations = 50"}) {
    const Scene scene = sceneOf(text, {255, 256});
    const Scene filtered = sceneOf(text + "\ntone.denoise = 1", scene.image);
    const Picture finished = traced(scene, 60'000'000)->picture(scene);
    for (const auto& [samples, gain] : {std::pair(100'000, 5.0), std::pair(2'000'000, 1.5)}) {
      const std::unique_ptr<Session> session = traced(filtered, samples);
      EXPECT_GT(squaredError(session->picture(scene), finished) /
                    squaredError(session->picture(filtered), finished),
                gain)
          << text;
      const std::vector<float> raw = valuesOf(session->layers());
      EXPECT_EQ(raw, valuesOf(traced(scene, samples)->layers()));
      EXPECT_NEAR(sumOf(session->denoised(1).values()) / sumOf(raw), 1, 1e-4);
    }
  }
}

TEST(Denoise, ShowsNoSeamBetweenThePostersStripsAndTakesAnySize) {
  for (const ImageSize size : {ImageSize{8192, 600}, ImageSize{1, 1}, ImageSize{1, 37}, ImageSize{50, 2}}) {
    Grid densities(size, 1);
    std::mt19937 random(1);
    for (float& value : densities.values()) value = random() % 2 == 0 ? 0 : 2e-20F;
    const Grid smooth = denoise(densities, *grainOf(densities, nullptr, 1), 1, 2);
    EXPECT_NEAR(sumOf(smooth.values()), sumOf(densities.values()), 1e-4 * sumOf(densities.values()));
    for (std::size_t row = 0; row < size.rows() && size.width > 1000; ++row) {
      double squares = 0;
      for (const float value : smooth.values().subspan(row * size.columns(), size.columns()))
        squares += std::pow(value / 1e-20 - 1, 2);
      ASSERT_LT(squares / static_cast<double>(size.width), 0.05) << row;
    }
  }
}

}  // namespace
}  // namespace gb::test
