// What the CUDA back end does when a card misbehaves, is slow, or has company.
#include "cuda_stand_in/fixture.h"

namespace gb::test {
namespace {

TEST_F(StandIn, EachReasonNotToUseACardIsNamedAndAutoMovesOn) {
  struct Case {
    stand_in::Faults faults;
    const char* message;
    bool isWorthANote;
  };
  for (const Case& each :
       {Case{{.devices = 0}, "no NVIDIA card", false}, Case{{.driverVersion = 0}, "no NVIDIA driver", false},
        Case{{.driverVersion = 11040}, "supports CUDA 11.4", true}, Case{{.memory = 1000}, "no room", true},
        Case{{.failLaunch = 1}, "launch failure", true}, Case{{.wrongAnswers = 1}, "wrong answer", true}}) {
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

TEST_F(StandIn, TheNextCardIsTriedIfOneFailsItsCheck) {
  stand_in::pretend({.devices = 2, .wrongAnswers = 1});
  std::string notes;
  EXPECT_EQ(openCuda({}, [&](const std::string& note) { notes += note; })->device(), "Stand-in card 1");
  EXPECT_THAT(notes, HasSubstr("cuda 0 cannot be used"));
}

TEST_F(StandIn, AFailedOrLostLaunchKeepsWhatWasFetched) {
  for (const auto& [faults, message] : {std::pair{stand_in::Faults{.failLaunch = 2}, "launch failure"},
                                        std::pair{stand_in::Faults{.loseLaunch = 2}, "lost a launch"}}) {
    stand_in::pretend({});
    const std::unique_ptr<Backend> cuda = openCuda();
    const std::unique_ptr<Tracer> tracer = cuda->traced(sceneOf("channel.max_iterations = 50"), 20'000);
    const std::vector<float> fetched = valuesOf(tracer->film());
    stand_in::pretend(faults);
    EXPECT_THAT(errorOf<DeviceError>([&] { tracer->traceUpTo(900'000, {}); }), HasSubstr(message));
    EXPECT_EQ(tracer->samples(), 20'000);
    EXPECT_EQ(valuesOf(*tracer->counts().film), fetched);
  }
}

TEST_F(StandIn, ALostLaunchIsNoEscapeTimePicture) {
  const std::unique_ptr<Backend> cuda = openCuda();
  stand_in::pretend({.loseLaunch = 1});
  EXPECT_THAT(errorOf<DeviceError>([&] { cuda->escapesOf(sceneOf("mode = 'escape-time'")); }),
              HasSubstr("lost a launch"));
}

TEST_F(StandIn, AutoGivesAMostlyDoubleSceneToTheFasterOfCardAndCpu) {
  const auto tracedBy = [](int multiprocessors, BackendKind kind, const char* text) {
    stand_in::pretend({.multiprocessors = multiprocessors});
    const std::unique_ptr<Backend> backend = openBackend({.kind = kind, .threads = 2}, {});
    backend->start(sceneOf(text));
    return backend->name();
  };
  EXPECT_EQ(tracedBy(1, BackendKind::kAuto, "sampling.precision = 'double'"), "cpu");
  EXPECT_EQ(tracedBy(46, BackendKind::kAuto, "sampling.precision = 'double'"), "cuda");
  EXPECT_EQ(tracedBy(1, BackendKind::kAuto, ""), "cuda");
  EXPECT_EQ(tracedBy(1, BackendKind::kCuda, "sampling.precision = 'double'"), "cuda");
}

TEST_F(StandIn, TwoCardsGiveTheBytesOfOne) {
  stand_in::pretend({.devices = 2});
  const std::unique_ptr<Backend> both = openBackend({.kind = BackendKind::kCuda, .allDevices = true}, {});
  EXPECT_EQ(both->device(), "Stand-in card 0 + Stand-in card 1");
  const std::unique_ptr<Backend> second = openBackend({.kind = BackendKind::kCuda, .device = 1}, {});
  const Scene scene = sceneOf("channel.max_iterations = 50", {64, 48}, 300'001);
  EXPECT_EQ(densitiesOf(*both, scene), densitiesOf(*second, scene));
  const Scene escapes = sceneOf("mode = 'escape-time'");
  EXPECT_EQ(valuesOf(both->escapesOf(escapes)), valuesOf(second->escapesOf(escapes)));
  EXPECT_THAT(errorOf([] { openBackend({.kind = BackendKind::kCuda, .device = 2}, {}); }),
              HasSubstr("no cuda device 2"));
}

}  // namespace
}  // namespace gb::test
