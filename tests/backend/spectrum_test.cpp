// A spectrum's layers on every back end: against their definition, the reference, and the plain channel.
#include <fmt/format.h>

#include <numbers>

#include "film/grid.h"
#include "support/every_backend.h"

namespace gb::test {
namespace {

// Of the whole light. With `parts`, for each of that many bands of rows.
std::vector<double> sharesOfLayers(std::span<const float> densities, std::size_t parts = 1) {
  std::vector<double> shares(kSpectrumLayers * parts);
  const std::size_t length = densities.size() / shares.size();
  for (std::size_t index = 0; index < shares.size(); ++index)
    shares[index] = sumOf(densities.subspan(index * length, length)) / sumOf(densities);
  return shares;
}

// The orbit is 0.5, 1, 1.5 and 2 times (0.6 + 0.8i), of which the view holds only the third point.
TEST_P(EveryBackend, SharesAPointBetweenTheTwoLayersOfItsValue) {
  const double angle = std::atan2(0.8, 0.6) / std::numbers::pi;
  for (const auto& [by, value] :
       std::vector<std::pair<std::string, double>>{{"escape", std::log(4.0 / 2) / std::log(9.0 / 2)},
                                                   {"step", std::log(3.0) / std::log(9.0)},
                                                   {"progress", 0.75},
                                                   {"origin", angle},
                                                   {"speed", 0.5 / 1.8},
                                                   {"direction", angle},
                                                   {"turn", 0}}) {
    const Scene scene = sceneOf(fmt::format(R"(orbit = {{ formula = 'z + c', escape_radius = 1.8 }}
        sampling = {{ method = 'uniform', region = [0.299, 0.399, 0.301, 0.401] }}
        view = {{ center = '0.9+1.2i', span = 0.2 }}
        channel = {{ min_iterations = 2, max_iterations = 9 }}
        spectrum = {{ by = '{}', range = [-0.1, 0.9] }})",
                                            by),
                                {8, 8}, 8192);
    const std::vector<float> densities = densitiesOf(backend(), scene);
    EXPECT_NEAR(sumOf(densities), 1, 1e-3) << by;
    const std::vector<double> shares = sharesOfLayers(densities);
    for (std::size_t layer = 0; layer < shares.size(); ++layer)
      EXPECT_NEAR(shares[layer], std::max(0.0, 1 - std::abs(7 * (value + 0.1) - static_cast<double>(layer))),
                  0.02)
          << by << layer;
  }
}

TEST_P(EveryBackend, SplitsTheLightAsTheReferenceDoes) {
  for (
      const std::string text :
      {"spectrum.by = 'escape'\nchannel = [{ min_iterations = 3, max_iterations = 60 }, {}]",
       "spectrum.by = 'progress'\norbit.formula = '0.3w^3 + 0.4w^2 + w + c'\nview.center = '0.3i'\nchannel.max_iterations = 40",
       "spectrum.by = 'turn'\norbit = { formula = 'z^2 + 0.1*abs(z) + c', skip = 1 }\nchannel.max_iterations = 40",
       "spectrum.by = 'speed'\nmode = 'anti-buddhabrot'\nchannel.max_iterations = 100"}) {
    const std::vector<float> got = densitiesOf(backend(), sceneOf(text, {32, 24}, 60'000));
    const std::vector<float> wanted = densitiesOf(reference(), sceneOf(text, {32, 24}, 100'000));
    EXPECT_NEAR(sumOf(got) / sumOf(wanted), 1, 0.04) << text;
    EXPECT_THAT(sharesOfLayers(got, 3),
                testing::Pointwise(testing::DoubleNear(0.008), sharesOfLayers(wanted, 3)))
        << text;
  }
}

// It escapes near step 20,000. The first 16,950 are replayed in single precision, which must know that time.
TEST_P(EveryBackend, KnowsTheEscapeTimeOfAPromotedOrbit) {
  const Scene scene = sceneOf(
      "orbit.formula = 'z + c'\nsampling = { method = 'uniform', region = [0.99e-4, -1e-6, 1.01e-4, 1e-6] }\n"
      "channel.max_iterations = 30000\nspectrum.by = 'progress'\nview.span = 5",
      {8, 8}, 64);
  EXPECT_THAT(sharesOfLayers(densitiesOf(backend(), scene)),
              testing::Pointwise(testing::DoubleNear(0.002),
                                 {1 / 14.0, 1 / 7.0, 1 / 7.0, 1 / 7.0, 1 / 7.0, 1 / 7.0, 1 / 7.0, 1 / 14.0}));
}

TEST_P(EveryBackend, WalksASpectrumToTheSharesOfUniform) {
  for (const std::string by : {"turn", "progress"}) {
    const std::string text =
        "view = { center = '-0.1+0.85i', span = 0.02 }\nchannel.max_iterations = 30\nspectrum.by = '" + by +
        "'\n";
    const std::vector<float> wanted =
        densitiesOf(cpu(), sceneOf(text + "sampling.method = 'uniform'", {32, 24}, 20'000'000));
    // An interpreted card is too slow for more.
    const bool isSlow = backend().name() == "cuda";
    EXPECT_THAT(sharesOfLayers(densitiesOf(backend(), sceneOf(text, {32, 24}, isSlow ? 40'000 : 1'000'000))),
                testing::Pointwise(testing::DoubleNear(isSlow ? 0.1 : 0.06), sharesOfLayers(wanted)))
        << by;
  }
}

// At the second size, only some pixels have a half buffer.
TEST(Spectrum, ItsLayersAddUpToTheChannelWithItsNoise) {
  for (const ImageSize size : {ImageSize{64, 48}, ImageSize{1500, 1400}}) {
    const std::string text =
        "view = { center = '0.1i', rotation = 10 }\nsampling.method = 'uniform'\nchannel.max_iterations = 50\n";
    const std::unique_ptr<Tracer> plain = cpu().start(sceneOf(text, size));
    const std::unique_ptr<Tracer> split = cpu().start(sceneOf(text + "spectrum.by = 'direction'", size));
    for (Tracer* tracer : {plain.get(), split.get()}) tracer->traceUpTo(1'000'000, {});
    const Grid pictured = withSum(split->film(), 2);
    EXPECT_LT(movedShare(pictured.layer(0), valuesOf(plain->film())), 1e-6);
    EXPECT_NEAR(split->film().noise().value_or(0) / plain->film().noise().value_or(0), 1, 0.02);
  }
}

}  // namespace
}  // namespace gb::test
