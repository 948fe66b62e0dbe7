#include "develop/denoise.h"

#include <random>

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
  for (const std::string text :
       {"channel.max_iterations = 100",
        "orbit.formula = 'w^3 + c'\nview.rotation = 90\nchannel.max_iterations = 50"}) {
    const Scene scene = sceneOf(text, {255, 256});
    const Scene filtered = sceneOf(text + "\ntone.denoise = 1", scene.image);
    const Picture truth = finished(cpu(), {scene, {.samples = 60'000'000}, 2})->developer().picture(scene);
    for (const auto& [samples, gain] : {std::pair(100'000U, 5.0), std::pair(2'000'000U, 1.5)}) {
      const std::unique_ptr<Session> session = finished(cpu(), {filtered, {.samples = samples}, 2});
      EXPECT_GT(squaredError(session->developer().picture(scene), truth) /
                    squaredError(session->developer().picture(filtered), truth),
                gain)
          << text;
      const std::vector<float> raw = valuesOf(session->developer().layers());
      EXPECT_EQ(raw, valuesOf(finished(cpu(), {scene, {.samples = samples}, 2})->developer().layers()));
      EXPECT_NEAR(sumOf(session->developer().denoised(filteringOf(filtered)).densities.values()) / sumOf(raw),
                  1, 1e-4);
    }
  }
}

TEST(Denoise, NeverHarmsAPictureOfFewSamplesWhoseWhiteIsItsPeak) {
  for (const std::string method : {"adaptive", "uniform", "random"}) {
    Scene scene = sceneOf(
        "tone = { curve = 'linear', white = 100 }\nview = { center = -0.4, span = 3.1 }\norbit.skip = 1\nsampling.method = '" +
            method + "'",
        {100, 100});
    const auto pictures = [&](std::uint64_t samples) {
      const std::unique_ptr<Session> session = finished(cpu(), {scene, {.samples = samples}, 2});
      Scene filtered = scene;
      filtered.tone.denoise = 1;
      return std::pair(session->developer().picture(scene), session->developer().picture(filtered));
    };
    const Picture truth = pictures(20'000'000).first;
    for (scene.sampling.seed = 1; scene.sampling.seed <= 4; ++scene.sampling.seed) {
      for (const std::uint64_t samples : {20'000U, 60'000U, 130'000U}) {
        const auto [raw, filtered] = pictures(samples);
        EXPECT_LT(squaredError(filtered, truth), squaredError(raw, truth)) << method << samples;
      }
    }
  }
}

TEST(Denoise, ShowsNoSeamBetweenThePostersStripsAndTakesAnySize) {
  for (const ImageSize size : {ImageSize{8192, 600}, ImageSize{1, 1}, ImageSize{1, 37}, ImageSize{50, 2}}) {
    Grid densities(size, 1);
    std::mt19937 random(1);
    for (float& value : densities.values()) value = random() % 2 == 0 ? 0 : 2e-20F;
    const Grid smooth = denoise(withShotNoise(densities, 1), {1, 1e-10}, 2).densities;
    EXPECT_NEAR(sumOf(smooth.values()), sumOf(densities.values()), 1e-4 * sumOf(densities.values()));
    for (std::size_t row = 0; row < size.rows() && size.width > 1000; ++row) {
      double squares = 0;
      for (const float value : smooth.values().subspan(row * size.columns(), size.columns()))
        squares += std::pow(value / 1e-20 - 1, 2);
      ASSERT_LT(squares / static_cast<double>(size.width), 0.05) << row;
    }
  }
}

// A thin bright line at that column, on a dim ground, with the noise of a few hits to each pixel.
Denoised noisyLine(std::size_t column, unsigned seed, const Filtering& filtering) {
  Grid densities({96, 64}, 1);
  Grid noise(densities.size(), 1);
  std::mt19937 random(seed);
  for (std::size_t pixel = 0; pixel < densities.values().size(); ++pixel) {
    std::poisson_distribution<int> hits(pixel % 96 == column ? 12 : 2);
    const int even = hits(random);
    const int odd = hits(random);
    densities.values()[pixel] = static_cast<float>(even + odd);
    noise.values()[pixel] = static_cast<float>(even - odd);
  }
  const auto read = [&](std::size_t layer, std::size_t row, std::span<float> values,
                        std::span<float> errors) {
    densities.readRow(layer, row, values);
    noise.readRow(layer, row, errors);
  };
  return denoise({densities.size(), 1, read}, filtering, 2);
}

double meanOfColumn(const Grid& grid, std::size_t column) {
  double sum = 0;
  for (std::size_t row = 0; row < 64; ++row) sum += grid.values()[row * 96 + column];
  return sum / 64;
}

double errorOfLine(const Grid& grid, std::size_t column) {
  double squares = 0;
  for (std::size_t pixel = 0; pixel < grid.values().size(); ++pixel)
    squares += std::pow(grid.values()[pixel] - (pixel % 96 == column ? 24.0F : 4.0F), 2);
  return squares;
}

TEST(Denoise, AveragesWhatAgreesWithThePastAndLeavesNoTrail) {
  Filtering filtering{.strength = 1, .leavesPast = true, .intoPast = {0, 0, 1, 0}};
  const double alone = errorOfLine(noisyLine(20, 0, filtering).densities, 20);
  for (unsigned seed = 1; seed < 10; ++seed) filtering.past = noisyLine(20, seed, filtering).past;
  EXPECT_LT(errorOfLine(noisyLine(20, 0, filtering).densities, 20), alone / 2);

  const Grid jumped = noisyLine(60, 0, filtering).densities;
  EXPECT_NEAR(meanOfColumn(jumped, 20), 4, 0.15 * 20);
  EXPECT_NEAR(meanOfColumn(jumped, 60), 24, 0.3 * 20);

  filtering.intoPast.firstX = -40;
  filtering.trustsPast = true;
  EXPECT_LT(errorOfLine(noisyLine(60, 0, filtering).densities, 60), alone / 1.5);
}

// One pixel in five has a hit, in one half or the other.
TEST(Denoise, LeavesNoSpecksInAPreviewOfEvenFogWithFewHits) {
  const NoisyRows fog{
      {256, 256},
      1,
      [](std::size_t /*layer*/, std::size_t row, std::span<float> values, std::span<float> noise) {
        std::mt19937 random(static_cast<unsigned>(row));
        std::poisson_distribution<int> hits(0.1);
        for (std::size_t column = 0; column < values.size(); ++column) {
          const auto even = static_cast<float>(hits(random));
          const auto odd = static_cast<float>(hits(random));
          values[column] = even + odd;
          noise[column] = even - odd;
        }
      }};
  const auto peakWith = [&](const Filtering& filtering) {
    return std::ranges::max(denoise(fog, filtering, 1).densities.values()) / 0.2;
  };
  EXPECT_GT(peakWith({.strength = 1}), 3);
  EXPECT_LT(peakWith({.strength = 1, .leavesPast = true, .hasHeavyHits = true}), 1.4);
}

}  // namespace
}  // namespace gb::test
