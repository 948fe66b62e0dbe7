// Walkers on every back end: the light of the plain samplers, and the bytes that are promised.

#include "backend/agreement.h"
#include "plan/plan.h"
#include "support/every_backend.h"

namespace gb::test {
namespace {

constexpr ImageSize kSmall{64, 48};

Scene closeSceneOf(const std::string& text, std::int64_t samples) {
  Scene scene = sceneOf(text, kSmall, samples);
  EXPECT_EQ(Plan(scene, FastPaths::kAll).traces.at(0).sampler.policy, Policy::kWalkers) << text;
  return scene;
}

std::vector<float> brieflyWalkedOn(Backend& backend, const Scene& scene) {
  std::vector<float> values = valuesOf(backend.traced(scene, 50'000, {.largeRounds = true})->film());
  EXPECT_GT(sumOf(values), 0);
  return values;
}

// The uniform sampler is the judge, since the reference would need minutes to be as sure. These short runs
// spread by 3 to 8%. An interpreted card is too slow for that, so it must give the CPU's bytes for fewer.
TEST_P(EveryBackend, WalksToTheLightOfUniformOnEachPathInEachPrecisionAndMode) {
  const std::string place = "view = { center = '-0.1+0.85i', span = 0.02 }\n";
  for (
      const std::string& text : std::vector<std::string>{
          place + "channel = [{ max_iterations = 60 }, { min_iterations = 20, max_iterations = 40 }]",
          "view = { center = -1.2, span = 0.02, tilt.zr_cr = 20 }\nsampling.precision = 'double'\nchannel.max_iterations = 30",
          place + "orbit = { formula = '0.3w^3 + 0.4w^2 + w + c', skip = 2 }\nchannel.max_iterations = 30",
          place +
              "orbit = { formula = 'z^2 + 0.1*abs(re(z)) + c', start = 'c*c/4' }\nchannel.max_iterations = 12",
          "mode = 'anti-buddhabrot'\nview = { center = '-0.1+0.2i', span = 0.002 }\nsampling.region = [-1.5, -1.5, 1.5, 1.5]\nchannel.max_iterations = 60"}) {
    if (backend().name() == "cuda") {
      const Scene scene = closeSceneOf(text, 1);
      EXPECT_TRUE(brieflyWalkedOn(backend(), scene) == brieflyWalkedOn(cpu(), scene)) << text;
      continue;
    }
    const std::vector<float> walked = densitiesOf(backend(), closeSceneOf(text, 2'000'000));
    const std::vector<float> wanted =
        densitiesOf(cpu(), sceneOf(text + "\nsampling.method = 'uniform'", kSmall, 10'000'000));
    for (std::size_t first = 0; first < walked.size(); first += kSmall.pixels()) {
      EXPECT_NEAR(sumOf(std::span(walked).subspan(first, kSmall.pixels())) /
                      sumOf(std::span(wanted).subspan(first, kSmall.pixels())),
                  1, 0.2)
          << text;
    }
  }
}

// Long orbits take many launches, and their islands are too small for single precision to move c.
TEST_P(EveryBackend, WalksLongOrbitsToTheBytesOfTheCpu) {
  if (backend().name() != "cuda") GTEST_SKIP() << "only CUDA rounds as the CPU does";
  const Scene scene = closeSceneOf(
      "view = { center = '-0.0443594-0.986749i', span = 0.01 }\nchannel.max_iterations = 500", 1);
  EXPECT_TRUE(brieflyWalkedOn(backend(), scene) == brieflyWalkedOn(cpu(), scene));
}

// The steps end while painting, in the second epoch's survey, on its ladder, and while it paints.
TEST_P(EveryBackend, WalksToTheSameBytesOnAnyThreadsInAnyStepsAndAfterAResume) {
  const Scene scene = closeSceneOf(
      "view = { center = '-0.0443594-0.986749i', span = 1e-4 }\nchannel = { min_iterations = 20, max_iterations = 100 }",
      480'000);
  const std::unique_ptr<Backend> other = open(3, {.launchSeconds = 0.002});
  Counts counts;
  for (const std::uint64_t samples : {30'000, 200'001, 260'000, 260'007, 480'000}) {
    ASSERT_TRUE(!counts.film || other->canContinue(scene, counts));
    const std::unique_ptr<Tracer> tracer = other->traced(scene, samples - 5000, {.counts = counts});
    tracer->traceUpTo(samples, {});
    counts = tracer->counts();
  }
  const std::vector<float> whole = densitiesOf(backend(), scene);
  EXPECT_GT(sumOf(whole), 0);
  EXPECT_TRUE(valuesOf(*counts.film) == whole);
}

// The first moment is far brighter than the second, and the third has no light.
TEST_P(EveryBackend, BlursACloseViewToTheMeanOfItsMoments) {
  std::vector<Scene> moments;
  double mean = 0;
  for (const std::string view : {"center = '-0.1+0.85i', span = 0.04", "center = '0.5+0.1i', span = 0.02",
                                 "center = 9, span = 0.02"}) {
    moments.push_back(closeSceneOf("channel.max_iterations = 12\nview = { " + view + " }", 4'000'000));
    mean += sumOf(densitiesOf(cpu(), moments.back())) / 3;
  }
  EXPECT_NEAR(
      sumOf(valuesOf(backend().traced(moments.front(), 400'000, {.moments = moments})->film())) / mean, 1,
      0.25);
}

// Short jumps whose share depended on a walker's past would make this 2.5% too bright.
TEST(Walkers, AreUnbiasedAroundASmallBuddha) {
  const std::string text =
      "view = { center = -1.9963781, span = 5e-6 }\nsampling.region = [-1.9965781, -2e-4, -1.9961781, 2e-4]\nchannel.max_iterations = 300\n";
  const BlockLight walked = measureBlockLight(cpu(), closeSceneOf(text, 3'000'000));
  Scene cropped = sceneOf(text + "sampling.method = 'uniform'", kSmall, 3'000'000);
  // Nearly all the light comes from this part of the region.
  constexpr double kHalf = 8e-6;
  cropped.sampling.region = {{-1.9963781 - kHalf, -kHalf}, {-1.9963781 + kHalf, kHalf}};
  EXPECT_NEAR(walked.mean.back() / (sumOf(densitiesOf(cpu(), cropped)) * std::pow(kHalf / 2e-4, 2)), 1,
              0.012);
}

// The first point of each of its orbits is skipped, and from above nothing else leads to it.
TEST(Walkers, FindASmallBuddhaBehindSkippedPoints) {
  for (const std::string mode : {"mode = 'anti-buddhabrot'\nchannel.max_iterations = 300",
                                 "channel = { min_iterations = 200, max_iterations = 300 }"}) {
    const std::string text = mode + "\norbit.skip = 7\nview = { center = -1.9963781, span = 5e-6 }\n";
    Scene cropped = sceneOf(text + "sampling.method = 'uniform'", kSmall, 3'000'000);
    constexpr double kHalf = 8e-6;
    cropped.sampling.region = {{-1.9963781 - kHalf, -kHalf}, {-1.9963781 + kHalf, kHalf}};
    EXPECT_NEAR(sumOf(densitiesOf(cpu(), closeSceneOf(text, 8'000'000))) /
                    (sumOf(densitiesOf(cpu(), cropped)) * std::pow(kHalf / 2, 2)),
                1, 0.1)
        << mode;
  }
}

}  // namespace
}  // namespace gb::test
