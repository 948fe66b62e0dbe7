// A GPU develops the film that it has counted as the host does. Only CUDA also rounds as the host does.
#include "support/every_backend.h"

namespace gb::test {
namespace {

// In 16-bit levels.
int greatestDifference(const std::optional<Picture>& got, const Picture& wanted) {
  if (!got || got->samples().size() != wanted.samples().size()) return INT_MAX;
  return std::inner_product(got->samples().begin(), got->samples().end(), wanted.samples().begin(), 0,
                            std::ranges::max, [](int a, int b) { return std::abs(a - b); });
}

std::vector<float> densitiesIn(const MeasuredDensities& measured) {
  if (measured.onDevice) return valuesOf(measured.onDevice->download());
  return measured.onHost ? valuesOf(*measured.onHost) : std::vector<float>();
}

TEST_P(EveryGpu, MeasuresAsTheHostDoes) {
  const std::unique_ptr<Tracer> tracer =
      backend().traced(sceneOf(kTwoTraces + "view.rotation = 90", {63, 48}), 30'000);
  const Film& film = tracer->film();
  EXPECT_EQ(valuesOf(tracer->onDevice()->measures(Filtering{}).frame->download()), valuesOf(film));
  EXPECT_NEAR(tracer->onDevice()->noise().value_or(0) / film.noise().value_or(0), 1, 1e-12);
  for (std::size_t channel = 0; channel < 3; ++channel) {
    const Levels wanted(film, channel, 1);
    const Levels got = tracer->onDevice()->measures({}).levels.at(channel);
    EXPECT_EQ(got.ranks(), wanted.ranks());
    EXPECT_EQ(got.least(), wanted.least());
    EXPECT_EQ(got.percentile(99), wanted.percentile(99));
  }
}

TEST_P(EveryGpu, FiltersAsTheHostDoes) {
  const bool isExact = GetParam() == "cuda";
  const Scene scene = sceneOf(kTwoTraces + "tone.denoise = 0.9", {63, 47}, 30'000);
  const std::unique_ptr<Session> session = finished(backend(), {scene});
  EXPECT_EQ(densitiesIn(session->developer().measured({})), valuesOf(session->developer().layers()));
  Filtering onGpu = filteringOf(scene);
  onGpu.leavesPast = true;
  Filtering onHost = onGpu;
  for (const PixelMap& map : {PixelMap{}, PixelMap{3.5F, -2, 0.9F, 0.1F}, PixelMap{0, 0, 1, 0}}) {
    onGpu.intoPast = onHost.intoPast = map;
    const MeasuredDensities got = session->developer().measured(onGpu);
    const Denoised wanted = session->developer().denoised(onHost);
    // Only CUDA shares memory with the window.
    EXPECT_EQ(got.onDevice != nullptr, isExact);
    EXPECT_THAT(densitiesIn(got),
                testing::Pointwise(testing::FloatNear(isExact ? 0 : 1e-4F * wanted.peaks[0]),
                                   valuesOf(wanted.densities)));
    EXPECT_TRUE(!isExact || got.levels.at(1).ranks() == Levels(wanted.densities, 1, 1).ranks());
    onGpu.past = got.past;
    onHost.past = wanted.past;
  }
}

TEST_P(EveryGpu, TonesAsTheHostDoes) {
  const std::unique_ptr<Session> session = finished(backend(), {sceneOf(kTwoTraces, {63, 47}, 30'000)});
  for (const char* tone :
       {"", "tone.denoise = 0.9", "tone.curve = 'log'", "tone = { curve = 'log', palette = 'hot' }",
        "tone.curve = 'log-counts'", "tone = { curve = 'equalize', palette = 'hot' }"}) {
    const Scene look = sceneOf(kTwoTraces + tone, {63, 47});
    Picture wanted = session->developer().picture(look);
    for (const int depth : {16, 8}) {
      EXPECT_LE(greatestDifference(session->developer().pictureOnDevice(look, depth), wanted),
                GetParam() == "cuda" ? 0 : 257)
          << tone;
      for (std::uint16_t& sample : wanted.samples()) sample = fromEightBits(toEightBits(sample));
    }
  }
}

// Between them, these scenes use every pass and every blend.
TEST_P(EveryGpu, FinishesAsTheHostDoes) {
  for (
      const char* text :
      {"channel = [{ max_iterations = 30 }, { max_iterations = 8 }]\ntone = { blend = 'light', glow = 0.3, glow_radius = 0.1, haze = 20, saturation = 1.3, background = '#102030' }",
       "channel.max_iterations = 30\nimage.supersample = 3\nspectrum.by = 'speed'\ntone = { glow = 0.2, denoise = 1, dither = true }",
       "channel.max_iterations = 30\ntone = { blend = 'ink', background = 'white', palette = 'sepia' }"}) {
    const Scene scene = sceneOf(text, {45, 35}, 20'000);
    const std::unique_ptr<Session> session = finished(backend(), {scene});
    const std::optional<Picture> got = session->developer().pictureOnDevice(scene, 16);
    EXPECT_LE(greatestDifference(got, session->developer().picture(scene)), 128) << text;
  }
}

}  // namespace
}  // namespace gb::test
