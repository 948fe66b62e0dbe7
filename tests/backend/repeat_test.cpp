// The same scene gives the same bytes, however the work is shared out.
#include <thread>

#include "backend/cpu/hit_sink.h"
#include "gpu/gl/gl_gpu.h"
#include "plan/plan.h"
#include "support/every_backend.h"

namespace gb::test {
namespace {

TEST_P(EveryBackend, GivesTheSameBytesOnAnyThreadsAndInAnySteps) {
#ifdef __SANITIZE_ADDRESS__
  // Even an empty launch of the stand-in then takes milliseconds, so shorter ones would do no work.
  constexpr double kLaunchSeconds = 0.03;
#else
  constexpr double kLaunchSeconds = 0.002;
#endif
  const std::unique_ptr<Backend> other = open(5, {.launchSeconds = kLaunchSeconds});
  for (
      const char* text :
      {"channel = [{ max_iterations = 200 }, { max_iterations = 10 }]",
       "sampling.method = 'uniform'\nchannel.max_iterations = 50",
       "orbit.formula = 'w^3 + c'\nview = { center = '0.5+0.5i', span = 0.1 }\nchannel.max_iterations = 50",
       "channel = { min_iterations = 100, max_iterations = 20000 }\nsampling.region = [-0.76, 0, -0.7, 0.3]"}) {
    const bool isSlow = std::string_view(text).find("20000") != std::string_view::npos;
    const Scene scene = sceneOf(text, {64, 48}, isSlow ? 4'000 : 400'000);
    const std::unique_ptr<Tracer> tracer = other->start(scene);
    for (const double share : {0.00002, 0.011, 0.3, 0.31, 0.77, 1.0}) {
      tracer->traceUpTo(static_cast<std::uint64_t>(share * static_cast<double>(scene.sampling.samples)), {});
      tracer->film();
    }
    const std::vector<float> whole = densitiesOf(backend(), scene);
    EXPECT_GT(sumOf(whole), 0);
    EXPECT_TRUE(valuesOf(tracer->film()) == whole) << text;
  }
}

// As on a GPU that is busy with other work.
TEST_P(EveryBackend, GetsOnEvenIfEveryLaunchIsLate) {
  const Scene scene = sceneOf("channel.max_iterations = 20000\nsampling.method = 'random'", {64, 48}, 256);
  const std::vector<float> hurried = densitiesOf(*open(2, {.launchSeconds = 1e-12}), scene);
  EXPECT_GT(sumOf(hurried), 0);
  EXPECT_TRUE(hurried == densitiesOf(backend(), scene));
}

TEST_P(EveryBackend, DrawsTheSameSamplesAsTheCpu) {
  const Scene scene = sceneOf("sampling.method = 'uniform'\nchannel.max_iterations = 20", {200, 150});
  EXPECT_LT(movedShare(densitiesOf(backend(), scene), densitiesOf(cpu(), scene)), 0.002);
  Scene reseeded = scene;
  ++reseeded.sampling.seed;
  EXPECT_GT(movedShare(densitiesOf(backend(), reseeded), densitiesOf(cpu(), scene)), 0.05);
}

TEST_P(EveryBackend, LosesNothingWhenOnlySomePixelsHaveAHalfBuffer) {
  const Scene large =
      sceneOf("sampling.method = 'uniform'\nview.center = '0.001i'\nchannel.max_iterations = 20",
              {3000, 3000}, 200'000);
  ASSERT_GT(Plan(large, FastPaths::kAll).film.histograms[0].halfBufferShift, 0);
  Scene small = large;
  small.image = {30, 30};
  EXPECT_NEAR(sumOf(densitiesOf(backend(), large)), sumOf(densitiesOf(backend(), small)), 1e-4);
}

TEST_P(EveryBackend, StopsWhenAskedAtAnyIterationLimit) {
  // For cells, and for walkers.
  for (const std::string text : {"sampling.precision = 'double'", "view = { center = 1, span = 1e-3 }"}) {
    const Scene scene = sceneOf(
        "orbit = { formula = 'z*(0.6+0.8i) + 1e-12*c', start = 1 }\nchannel.max_iterations = 1e9\n" + text);
    EXPECT_EQ(isCloseView(scene), text.starts_with("view"));
    const std::unique_ptr<Tracer> tracer = backend().start(scene);
    std::stop_source stop;
    const std::jthread stopper([&] {
      std::this_thread::sleep_for(std::chrono::milliseconds(50));
      stop.request_stop();
    });
    // Left to run, this would take years.
    tracer->traceUpTo(1'000'000'000, stop.get_token());
    EXPECT_LT(tracer->samples(), 1'000'000'000) << text;
  }
}

TEST(Reference, GivesTheSameBytesOnAnyThreadsAndInAnySteps) {
  const Scene scene = sceneOf("channel.max_iterations = 20", {64, 48}, 20'000);
  const std::unique_ptr<Backend> single = openBackend({.kind = BackendKind::kReference}, {});
  const std::unique_ptr<Tracer> tracer = single->start(scene);
  for (const std::uint64_t samples : {1U, 5000U, 20'000U}) tracer->traceUpTo(samples, {});
  EXPECT_EQ(valuesOf(tracer->film()), densitiesOf(reference(), scene));
}

TEST(HitSink, CountsKeepGrowingPastEachWidth) {
  for (const bool ownCounters : {true, false}) {
    for (const std::uint64_t start : {0xfff0ULL, (1ULL << 24U) - 9, (1ULL << 32U) - 9, (1ULL << 53U) - 9}) {
      Histogram histogram({.image = {8, 8}});
      histogram.counters()[5] = start;
      HitSink sink(histogram, ownCounters);
      const std::vector<uint> pixels(30'000 + HitSink::kLookAhead, 5);
      const std::vector<uint> tags(pixels.size(), 2);
      sink.add<uint>({pixels.data(), nullptr, 30'000, 7}, 0, false);
      sink.add<uint>({pixels.data(), tags.data(), 30'000, 20'001}, 0, false);
      sink.flush(0, histogram.counters().size());
      EXPECT_EQ(histogram.counters()[5], start + 30'000ULL * (7 + 4 * 20'001));
    }
  }
}

TEST(OpenGl, SplitsAFilmOverSeveralBuffers) {
  const Scene scene = sceneOf(
      "sampling.method = 'random'\nchannel = [{ max_iterations = 20 }, { max_iterations = 5 }]", {800, 600});
  const auto densitiesWith = [&](std::size_t largestBuffer) {
    std::vector<std::unique_ptr<Gpu>> gpus;
    gpus.push_back(openGlGpu(0, largestBuffer));
    return densitiesOf(*openGpuBackend("gl", std::move(gpus), {}), scene);
  };
  EXPECT_TRUE(densitiesWith(2U << 20U) == densitiesWith(0));
}

TEST_P(EveryBackend, CountsItsAddsAndTimesABareLoopOfThem) {
  // Every orbit is added once, at its first step, which is in view.
  const Scene scene = sceneOf("orbit.formula = 'z + 3 + 0.01c'\nview.span = 8", {16, 16});
  const std::unique_ptr<Tracer> tracer = backend().traced(scene, 200'000, {.countsAdds = true});
  const std::span<const std::uint64_t> counters = tracer->film().histogram(0).counters();
  EXPECT_EQ(std::reduce(counters.begin(), counters.end()), 200'000);
  EXPECT_GT(backend().bareAddsPerSecond(10, 0.01), 1000);
}

TEST(Plan, ChannelsWithTheSameDynamicsShareATraceAndEachPointHasOnePlane) {
  const Plan plan(sceneOf(R"(orbit.formula = 'p*z^2 + c'
    coefficients = { p = 1, unused = 1 }
    channel = [{ max_iterations = 500 }, { max_iterations = 50, coefficients.unused = 2 }, { coefficients.p = 2 }])"),
                  FastPaths::kAll);
  ASSERT_EQ(plan.traces.size(), 2);
  EXPECT_THAT(plan.film.channels,
              testing::ElementsAre(ChannelSource{0, 3}, ChannelSource{0, 1}, ChannelSource{1, 1}));
  EXPECT_EQ(plan.traces[0].orbit.path, kQuadratic);
  EXPECT_EQ(plan.traces[1].orbit.path, kPolynomial);
}

TEST(Plan, UsesDoubleOnlyForLongOrbitsAndSmallPixels) {
  const auto widthFor = [](const char* text) {
    return Plan(sceneOf(text, {1000, 1000}), FastPaths::kAll).traces[0].width;
  };
  EXPECT_EQ(widthFor("view = { center = '-0.04-0.98i', span = 0.01 }\nchannel.max_iterations = 5000"),
            Width::kSingle);
  EXPECT_EQ(widthFor("channel.max_iterations = 100000"), Width::kPromoted);
  EXPECT_EQ(widthFor("view = { center = '0.443+0.345i', span = 0.00025 }"), Width::kDouble);
}

}  // namespace
}  // namespace gb::test
