#include "session/session.h"

#include "sampling/prior.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

std::unique_ptr<Session> rendered(const Scene& scene, const Limits& limits = {}, double stepSeconds = 1) {
  std::unique_ptr<Session> session = finished(cpu(), {scene, limits, 2}, {.stepSeconds = stepSeconds});
  session->measureNoise();
  return session;
}

// The running estimate over the spread between four seeds.
double noiseOverSpread(Scene scene) {
  constexpr int kRuns = 4;
  std::vector<std::vector<float>> films;
  double estimate = 0;
  for (scene.sampling.seed = 1; scene.sampling.seed <= kRuns; ++scene.sampling.seed) {
    const std::unique_ptr<Session> session = rendered(scene);
    estimate += std::pow(session->progress().noise.value_or(0), 2) / kRuns;
    films.push_back(valuesOf(session->developer().layers()));
  }
  double light = 0;
  double variance = 0;
  for (std::size_t pixel = 0; pixel < scene.image.pixels(); ++pixel) {
    double mean = 0;
    for (const std::vector<float>& film : films) mean += film[pixel] / kRuns;
    for (const std::vector<float>& film : films) variance += std::pow(film[pixel] - mean, 2) / (kRuns - 1);
    light += mean;
  }
  return std::sqrt(estimate / (variance * static_cast<double>(scene.image.pixels()))) * light;
}

TEST(Noise, IsWithinAQuarterOfTheSpreadBetweenSeeds) {
  for (const char* text :
       {"", "sampling.method = 'random'", "sampling.method = 'uniform'", "channel.max_iterations = 4",
        "orbit.formula = '0.3w^3 + 0.4w^2 + w + c'\nchannel.max_iterations = 200\nview.rotation = 90",
        "view = { center = '-0.0443594-0.986749i', span = 0.05 }",
        "mode = 'anti-buddhabrot'\nchannel.max_iterations = 30",
        "sampling.method = 'uniform'\nchannel.max_iterations = 4"}) {
    EXPECT_NEAR(noiseOverSpread(sceneOf(text, {300, 300}, 3'000'000)), 1, 0.25) << text;
  }
  EXPECT_NEAR(
      noiseOverSpread(sceneOf("view.center = '0.01i'\nchannel.max_iterations = 50", {3000, 3000}, 4'000'000)),
      1, 0.25);
}

TEST(Noise, KeepsFallingAsARenderIsExtended) {
  const std::unique_ptr<Session> session = rendered(sceneOf("", {200, 200}, 1'000'000));
  const double before = session->progress().noise.value_or(0);
  session->setLimits({.samples = 4'000'000});
  session->run();
  session->measureNoise();
  EXPECT_LT(session->progress().noise.value_or(1), 0.6 * before);
}

TEST(Limits, TheNoiseLimitStopsAtTheSameSampleWhateverThePace) {
  const Scene scene = sceneOf("", {200, 200}, 10);
  const std::unique_ptr<Session> quick = rendered(scene, {.noise = 0.02});
  EXPECT_THAT(quick->progress().noise.value_or(0), AllOf(testing::Le(0.02), testing::Gt(0.016)));
  EXPECT_EQ(rendered(scene, {.noise = 0.02}, 0.001)->progress().samples, quick->progress().samples);
}

TEST(Limits, ATimedRenderSetsTheScenesSamplesAsideAndCanBeRepeated) {
  const std::unique_ptr<Session> timed = rendered(sceneOf("", {64, 48}, 10), {.seconds = 0.1});
  EXPECT_GT(timed->progress().samples, 10);
  EXPECT_EQ(valuesOf(rendered(timed->checkpoint().scene)->developer().layers()),
            valuesOf(timed->developer().layers()));
  EXPECT_EQ(rendered(sceneOf(""), {.samples = 777, .seconds = 1000})->progress().samples, 777);
}

TEST(Limits, TheBrightestPossiblePixelDoesNotWrapAndMoreIsRefused) {
  const std::string oneSpot = "mode = 'anti-buddhabrot'\norbit.formula = '0'\nchannel.max_iterations = 1e9";
  EXPECT_NEAR(sumOf(valuesOf(rendered(sceneOf(oneSpot, {3, 3}, 100'000'000))->developer().layers())), 1e9,
              100);
  EXPECT_THAT(errorOf([&] { rendered(sceneOf(oneSpot, {3, 3}, 100'000'001)); }), HasSubstr("1e17"));
}

TEST(Limits, AnEmptyPictureDoesNotWaitForItsNoiseForEver) {
  const std::unique_ptr<Session> session =
      rendered(sceneOf("view.center = 100\nchannel.max_iterations = 1"), {.noise = 0.1});
  EXPECT_EQ(sumOf(valuesOf(session->developer().layers())), 0);
}

TEST(EscapeSession, SupersamplingAveragesAFinerPicturesColorsAndKeepsTheCentres) {
  for (const std::int64_t side : {2, 3}) {
    const Scene plain = sceneOf("mode = 'escape-time'\nescape_time.max_iterations = 40", {20, 10});
    Scene smooth = plain;
    smooth.escapeTime.supersample = side;
    Scene fine = plain;
    fine.image = {20 * side, 10 * side};
    const std::unique_ptr<Session> session = rendered(smooth);
    const Picture averaged = session->developer().picture(smooth);
    const Picture points = rendered(fine)->developer().picture(fine);
    const auto n = static_cast<std::size_t>(side);
    for (std::size_t pixel = 0; pixel < 200; ++pixel) {
      double red = 0;
      for (std::size_t point = 0; point < n * n; ++point)
        red += points.row(pixel / 20 * n + point / n)[3 * (pixel % 20 * n + point % n)];
      ASSERT_NEAR(averaged.samples()[3 * pixel], red / static_cast<double>(n * n), 2);
    }
    EXPECT_EQ(valuesOf(session->developer().layers()), valuesOf(rendered(plain)->developer().layers()));
  }
}

TEST(Priors, GiveAZoomsCellsAHeadStartAndLeaveItsDensityAlone) {
  Scene scene = sceneOf("view = { center = '-0.0443594-0.986749i', span = 0.08 }", {64, 48}, 5'000'000);
  const std::unique_ptr<Session> teacher = rendered(scene);
  scene.sampling.samples = 10'000;
  const auto litPixels = [&](const Priors& priors) {
    const std::unique_ptr<Session> session =
        finished(cpu(), {.scene = scene, .threads = 2, .priors = priors});
    return std::ranges::count_if(valuesOf(session->developer().layers()),
                                 [](float density) { return density > 0; });
  };
  EXPECT_GT(litPixels(teacher->priors()), 20 * (litPixels({}) + 1));
  const std::unique_ptr<Tracer> pupil = cpu().traced(scene, 5'000'000, {.priors = teacher->priors()});
  EXPECT_NEAR(sumOf(valuesOf(pupil->film())) / sumOf(valuesOf(teacher->developer().layers())), 1, 0.05);
}

TEST(Priors, LetEachPreviewOfADiveGoOnFromTheLastOnesLadderAtTheTrueBrightness) {
  Scene scene = sceneOf("view = { center = '-0.7+0.4i', span = 0.01 }\nchannel.max_iterations = 100",
                        {64, 48}, 500'000);
  Priors priors;
  const auto preview = [&](std::uint64_t stream) {
    const std::unique_ptr<Session> session = finished(cpu(), {.scene = scene,
                                                              .threads = 2,
                                                              .priors = priors,
                                                              .preview = PreviewOptions{500'000},
                                                              .stream = stream});
    priors = session->priors();
    return sumOf(valuesOf(session->developer().layers()));
  };
  preview(1);
  const std::shared_ptr<const Landing> top = priors.at(0)->landings.at(0);
  double light = 0;
  for (std::uint64_t stream = 2; scene.view.span > 1e-10; ++stream) {
    scene.view.span = scene.view.span.times(0.3);
    light = preview(stream);
    ASSERT_EQ(priors.at(0)->landings.at(0), top);
  }
  scene.sampling.samples = 5'000'000;
  EXPECT_NEAR(light / sumOf(valuesOf(rendered(scene)->developer().layers())), 1, 0.15);
  scene.orbit.start = "0.1";
  scene.sampling.samples = 500'000;
  preview(0);
  EXPECT_NE(priors.at(0)->landings.at(0), top);
}

TEST(KeepsCounts, OnlyForChangesOfLook) {
  const Scene scene = sceneOf("");
  EXPECT_TRUE(keepsCounts(
      scene, sceneOf("title = 'x'\ntone.gamma = 3\nchannel = { gain = 2, color = 'red' }", {64, 48}, 5)));
  for (const char* text : {"view.span = 3", "coefficients.p = 1", "channel = [{}, {}]",
                           "channel.min_iterations = 2", "sampling.seed = 2"}) {
    EXPECT_FALSE(keepsCounts(scene, sceneOf(text))) << text;
  }
}

}  // namespace
}  // namespace gb::test
