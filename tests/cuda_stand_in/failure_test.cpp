// What the CUDA back end does when the card misbehaves, and what it asks of one that does not.
#include "backend/choose.h"
#include "backend/gpu/launcher.h"
#include "faults.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

class StandIn : public testing::Test {
 protected:
  void SetUp() override {
    stand_in::pretend({});
    allocationsBefore_ = stand_in::usage().liveAllocations;
  }
  void TearDown() override {
    stand_in::pretend({});
    EXPECT_EQ(stand_in::usage().liveAllocations, allocationsBefore_);
  }

  static std::unique_ptr<Backend> openCuda(const GpuOptions& options = {}) {
    return openBackend({.kind = BackendKind::kCuda, .gpu = options}, {});
  }

 private:
  int allocationsBefore_ = 0;
};

TEST_F(StandIn, EachReasonNotToUseACardIsNamedAndAutoMovesOn) {
  struct Case {
    stand_in::Faults faults;
    const char* message;
    bool isWorthANote;
  };
  for (const Case& each :
       {Case{{.devices = 0}, "no NVIDIA card", false}, Case{{.driverVersion = 0}, "no NVIDIA driver", false},
        Case{{.driverVersion = 11040}, "supports CUDA 11.4", true}, Case{{.memory = 1000}, "no room", true},
        Case{{.failLaunch = 1}, "launch failure", true},
        Case{{.wrongAnswers = true}, "wrong answer", true}}) {
    stand_in::pretend(each.faults);
    EXPECT_THAT(errorOf<DeviceError>([] { openCuda(); }), HasSubstr(each.message));
    std::string notes;
    EXPECT_NE(openBackend({}, [&](const std::string& note) { notes += note; })->name(), "cuda");
    EXPECT_EQ(notes.find(each.message) != std::string::npos, each.isWorthANote) << notes;
  }
  stand_in::pretend({});
  EXPECT_EQ(openBackend({}, {})->name(), "cuda");
}

TEST_F(StandIn, AFilmThatDoesNotFitIsRefusedAndTheCardStaysUsable) {
  stand_in::pretend({.memory = 4U << 20U});
  const std::unique_ptr<Backend> cuda = openCuda();
  EXPECT_THAT(errorOf<DeviceError>([&] { cuda->start(sceneOf("", {2000, 2000})); }),
              HasSubstr("--backend cpu"));
  EXPECT_GT(sumOf(densitiesOf(*cuda, sceneOf("", {64, 48}, 1000))), 1);
}

TEST_F(StandIn, AFailedLaunchKeepsWhatWasFetched) {
  const std::unique_ptr<Backend> cuda = openCuda();
  const std::unique_ptr<Tracer> tracer = cuda->start(sceneOf("channel.max_iterations = 50"));
  tracer->traceUpTo(20'000, {});
  const std::vector<float> fetched = valuesOf(tracer->film());
  stand_in::pretend({.failLaunch = 3});
  EXPECT_THAT(errorOf<DeviceError>([&] { tracer->traceUpTo(900'000, {}); }), HasSubstr("launch failure"));
  EXPECT_EQ(tracer->samples(), 20'000);
  EXPECT_EQ(valuesOf(*tracer->counts().film), fetched);
}

TEST_F(StandIn, TwoCardsGiveTheBytesOfOne) {
  stand_in::pretend({.devices = 2});
  const std::unique_ptr<Backend> both = openBackend({.kind = BackendKind::kCuda, .allDevices = true}, {});
  EXPECT_EQ(both->device(), "Stand-in card 0 + Stand-in card 1");
  const std::unique_ptr<Backend> second = openBackend({.kind = BackendKind::kCuda, .device = 1}, {});
  const Scene scene = sceneOf("channel.max_iterations = 50", {64, 48}, 300'001);
  EXPECT_EQ(densitiesOf(*both, scene), densitiesOf(*second, scene));
  const Scene escapes = sceneOf("mode = 'escape-time'");
  EXPECT_EQ(valuesOf(escapesOf(*both, escapes)), valuesOf(escapesOf(*second, escapes)));
  EXPECT_THAT(errorOf([] { openBackend({.kind = BackendKind::kCuda, .device = 2}, {}); }),
              HasSubstr("no cuda device 2"));
}

TEST_F(StandIn, NoLaunchIsLongAtTenMillionIterations) {
  const std::unique_ptr<Backend> cuda = openCuda({.launchSeconds = 1000});
  // It creeps away too slowly to escape or to repeat.
  const Scene scene = sceneOf(
      "mode = 'anti-buddhabrot'\norbit.formula = 'z + 1e-8'\nchannel.max_iterations = 1e7", {8, 8}, 1);
  stand_in::pretend({});
  EXPECT_NEAR(sumOf(densitiesOf(*cuda, scene)), 1e7, 2);
  EXPECT_GE(stand_in::usage().launches, 2e7 / 16384);
}

TEST_F(StandIn, TracingCopiesNoFilm) {
  const std::unique_ptr<Backend> cuda = openCuda();
  const std::unique_ptr<Tracer> tracer =
      cuda->start(sceneOf("sampling.method = 'uniform'\nchannel.max_iterations = 20", {1000, 1000}));
  stand_in::pretend({});
  tracer->traceUpTo(300'000, {});
  EXPECT_EQ(stand_in::usage().bytesToHost, stand_in::usage().launches * sizeof(LaunchReport));
}

// Freeing device memory waits for the whole device.
TEST_F(StandIn, AnEscapeTimePictureKeepsItsBuffersFromStepToStep) {
  const std::unique_ptr<Backend> cuda = openCuda();
  Scene scene = sceneOf("mode = 'escape-time'\nescape_time.max_iterations = 50");
  escapesOf(*cuda, scene);
  const long before = stand_in::usage().allocations;
  scene.view.span = 3;
  const EscapeMap again = escapesOf(*cuda, scene);
  EXPECT_EQ(stand_in::usage().allocations, before);
  EXPECT_EQ(valuesOf(again), valuesOf(escapesOf(*openCuda(), scene)));
}

TEST_F(StandIn, AFrameLeftOnTheCardHoldsTheFilmsDensitiesAndLevels) {
  const std::unique_ptr<Backend> cuda = openCuda();
  const std::unique_ptr<Tracer> tracer = cuda->start(
      sceneOf("view.rotation = 90\nchannel = [{ max_iterations = 50 }, { max_iterations = 5 }]", {63, 48}));
  tracer->traceUpTo(30'000, {});
  const std::shared_ptr<const DeviceFrame> frame = tracer->deviceFrame();
  const Film& film = tracer->film();
  EXPECT_EQ(valuesOf(frame->download()), valuesOf(film));
  for (std::size_t channel = 0; channel < 2; ++channel) {
    const Levels wanted(film, channel, 1);
    EXPECT_EQ(frame->levels()[channel].ranks(), wanted.ranks());
    EXPECT_EQ(frame->levels()[channel].least(), wanted.least());
    EXPECT_EQ(frame->levels()[channel].percentile(99), wanted.percentile(99));
  }
}

TEST_F(StandIn, TheBaselineKernelCountsTheSamePoints) {
  const Scene scene = sceneOf("sampling.method = 'random'\nchannel.max_iterations = 200", {64, 48}, 30'000);
  EXPECT_EQ(densitiesOf(*openCuda({.baseline = true}), scene), densitiesOf(*openCuda(), scene));
}

TEST(StepBudget, FollowsTheMeasuredTimeAndDistrustsAnEmptyLaunch) {
  EXPECT_EQ(nextStepBudget(1000, 0.016, 1, 0.004), 250);
  EXPECT_EQ(nextStepBudget(1000, 0.0001, 1, 0.004), 2000);
  EXPECT_EQ(nextStepBudget(1000, 0.001, 0.01, 0.004), 1000);
  EXPECT_EQ(nextStepBudget(1, 10, 1, 0.004), 1);
}

}  // namespace
}  // namespace gb::test
