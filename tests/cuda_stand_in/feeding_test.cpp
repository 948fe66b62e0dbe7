// What the CUDA back end asks of a card: few waits, no allocations once it runs, and little on the bus.
#include "cuda_stand_in/fixture.h"
#include "gpu/cuda/cuda_gpu.h"
#include "gpu/launcher.h"

namespace gb::test {
namespace {

const std::string kTwoChannels =
    "view.rotation = 90\nchannel = [{ max_iterations = 50 }, { max_iterations = 5 }]\n";

TEST_F(StandIn, NoLaunchIsLongWhateverTheOrbit) {
  constexpr double kLaunchSeconds = 1e-4;
  const std::unique_ptr<Backend> cuda = openCuda({.launchSeconds = kLaunchSeconds});
  // It creeps away too slowly to escape or to repeat.
  const Scene scene = sceneOf(
      "mode = 'anti-buddhabrot'\norbit.formula = 'z + 1e-8'\nchannel.max_iterations = 1e5", {8, 8}, 1);
  stand_in::pretend({});
  EXPECT_NEAR(sumOf(densitiesOf(*cuda, scene)), 1e5, 1e-2);
  EXPECT_LT(stand_in::usage().mostSlotsInALaunch, stand_in::usage().slots / 50);
}

TEST_F(StandIn, TracingCopiesNoFilm) {
  const std::unique_ptr<Backend> cuda = openCuda();
  const std::unique_ptr<Tracer> tracer =
      cuda->start(sceneOf("sampling.method = 'uniform'\nchannel.max_iterations = 20", {1000, 1000}));
  stand_in::pretend({});
  tracer->traceUpTo(300'000, {});
  EXPECT_EQ(stand_in::usage().bytesToHost, stand_in::usage().launches * sizeof(LaunchReport));
}

TEST_F(StandIn, AFurtherPreviewIsOneWaitAndNoAllocation) {
  const std::unique_ptr<Backend> cuda = openCuda({.launchSeconds = 0.004});
  Priors priors;
  Filtering filtering;
  const auto preview = [&](const std::string& change) {
    const std::unique_ptr<Session> session =
        openSession(*cuda, {.scene = sceneOf(kTwoChannels + change, {200, 150}),
                            .limits = {.samples = 100'000},
                            .priors = priors,
                            .preview = PreviewOptions{100'000, filtering}});
    session->run({.stepSeconds = 0.02});
    EXPECT_TRUE(session->isDone());
    const MeasuredDensities measures = session->developer().measured(filtering);
    EXPECT_NE(measures.onDevice, nullptr);
    EXPECT_GT(measures.levels.at(0).greatest(), 0);
    filtering.past = measures.past;
    session->measureNoise();
    priors = session->priors();
  };
  preview("");
  stand_in::pretend({});
  preview("orbit.start = 0.1");
  EXPECT_NE(priors.at(0), nullptr);
  EXPECT_EQ(stand_in::usage().waits, 1);
  EXPECT_LE(stand_in::usage().launches, 10);
  EXPECT_EQ(stand_in::usage().allocations, 0);
  EXPECT_LT(stand_in::usage().bytesToHost, sizeof(float) * 200 * 150 * 2);

  filtering = {.strength = 1, .pixelSize = 0.02, .leavesPast = true, .intoPast = {0, 0, 1, 0}};
  for (int warming = 0; warming < 3; ++warming) preview("");
  stand_in::pretend({});
  preview("");
  EXPECT_NE(filtering.past, nullptr);
  EXPECT_EQ(stand_in::usage().waits, 1);
  EXPECT_EQ(stand_in::usage().allocations, 0);
  EXPECT_LT(stand_in::usage().bytesToHost, sizeof(float) * 200 * 150 * 2);
}

// The first epoch paints until 196,608 samples.
TEST_F(StandIn, WalkersPaintOnTheCardWithOneWaitForAllTheirMovesAndTwoCardsGiveTheSameBytes) {
  const Scene scene = sceneOf("view = { center = '-0.1+0.85i', span = 0.02 }\nchannel.max_iterations = 30",
                              {64, 48}, 100'000);
  const std::unique_ptr<Backend> cuda = openCuda({.launchSeconds = 10});
  const std::unique_ptr<Tracer> tracer = cuda->traced(scene, 10'000);
  stand_in::pretend({});
  tracer->traceUpTo(100'000, {});
  EXPECT_EQ(stand_in::usage().waits, 1);
  EXPECT_EQ(stand_in::usage().bytesToHost, sizeof(LaunchReport));
  const std::vector<float> ofOne = valuesOf(tracer->film());
  EXPECT_GT(sumOf(ofOne), 0);
  stand_in::pretend({.devices = 2});
  EXPECT_TRUE(densitiesOf(*openBackend({.kind = BackendKind::kCuda, .allDevices = true}, {}), scene) ==
              ofOne);
}

TEST_F(StandIn, AnEscapeTimePictureIsOneWaitAndKeepsItsBuffers) {
  const std::unique_ptr<Backend> cuda = openCuda({.launchSeconds = 1});
  Scene scene = sceneOf("mode = 'escape-time'\nescape_time.max_iterations = 50", {320, 200});
  cuda->escapesOf(scene);
  scene.view.span = 3;
  stand_in::pretend({});
  const std::unique_ptr<Session> session = finished(*cuda, {scene, {}, 1});
  EXPECT_EQ(stand_in::usage().waits, 1);
  EXPECT_EQ(stand_in::usage().allocations, 0);
  EXPECT_EQ(valuesOf(session->developer().layers()), valuesOf(openCuda()->escapesOf(scene)));
}

// The stand-in does queued work only when something waits for it.
TEST_F(StandIn, TheWindowGetsItsFrameWithoutWaitingForTheTracing) {
  const std::unique_ptr<Backend> cuda = openCuda({.launchSeconds = 1e-4});
  const std::unique_ptr<Tracer> tracer = cuda->traced(sceneOf(kTwoChannels), 30'000);
  const std::shared_ptr<const DeviceFrame> frame = tracer->onDevice()->measures(Filtering{}).frame;
  const std::vector<float> wanted = valuesOf(tracer->film());
  // Of several launches, the last is queued before it is known to be needless.
  tracer->traceUpTo(60'000, {});
  stand_in::pretend({});
  EXPECT_EQ(valuesOf(frame->download()), wanted);
  EXPECT_EQ(stand_in::usage().launches, 0);
  tracer->film();
  EXPECT_GT(stand_in::usage().launches, 0);
}

TEST_F(StandIn, ALargeUploadPinsLittleAndArrivesWhole) {
  const std::unique_ptr<Gpu> gpu = openCudaGpu(0, false, {});
  std::vector<std::uint32_t> words(10'000'000);
  std::iota(words.begin(), words.end(), 0);
  const std::unique_ptr<GpuBuffer> buffer = gpu->allocate(4 * words.size());
  buffer->write(std::as_bytes(std::span(words)));
  EXPECT_LT(stand_in::usage().pinnedBytes, 10'000'000);
  const std::unique_ptr<Download> fetched = gpu->allocateDownload(4 * words.size());
  fetched->begin(*buffer, 0, 4 * words.size());
  EXPECT_EQ(std::memcmp(fetched->await().data(), words.data(), 4 * words.size()), 0);
}

TEST_F(StandIn, TheBaselineKernelCountsTheSamePoints) {
  const Scene scene = sceneOf("sampling.method = 'random'\nchannel.max_iterations = 200", {64, 48}, 30'000);
  EXPECT_EQ(densitiesOf(*openCuda({.baseline = true}), scene), densitiesOf(*openCuda(), scene));
}

TEST(LaunchBudget, FollowsTheMeasuredTimeAndDistrustsAnEmptyLaunch) {
  EXPECT_EQ(nextBudget(1000, 0.016, 1, 0.004), 250);
  EXPECT_EQ(nextBudget(1000, 0.0001, 1, 0.004), 2000);
  EXPECT_EQ(nextBudget(1000, 0.001, 0.01, 0.004), 1000);
  EXPECT_EQ(nextBudget(1, 10, 1, 0.004), 1);
}

}  // namespace
}  // namespace gb::test
