// Formulas that NVRTC compiles.
#include <thread>

#include "cuda_stand_in/fixture.h"
#include "gpu/cuda/nvrtc.h"

namespace gb::test {
namespace {

class Compiling : public StandIn {
 protected:
  void SetUp() override {
    StandIn::SetUp();
    if (!hasNvrtc()) GTEST_SKIP() << "NVRTC is not installed";
  }

  static Scene sceneWith(const std::string& exponent) {
    return sceneOf("orbit.formula = 'z^k + c'\nchannel.max_iterations = 30\ncoefficients.k = " + exponent,
                   {32, 24}, 3'000);
  }

  static double slotsOf(Backend& backend, const Scene& scene, const std::vector<float>& wanted) {
    const double before = stand_in::usage().slots;
    EXPECT_EQ(densitiesOf(backend, scene), wanted);
    return stand_in::usage().slots - before;
  }
};

TEST_F(Compiling, TheInterpreterServesUntilTheKernelIsReadyAndASliderNeverCompiles) {
  const Scene scene = sceneWith("2.5");
  const std::unique_ptr<Backend> interpreter = openCuda({.compilesFormulas = false});
  const std::vector<float> wanted = densitiesOf(*interpreter, scene);
  const double interpreted = slotsOf(*interpreter, scene, wanted);
  const std::unique_ptr<Backend> cuda = openCuda({.isInteractive = true});
  // A whole exponent needs no program, but the next touch of its slider will.
  densitiesOf(*cuda, sceneWith("2"));
  while (stand_in::usage().compiledKernels == 0) std::this_thread::yield();
  while (slotsOf(*cuda, scene, wanted) > 0.9 * interpreted) continue;
  for (const char* exponent : {"3", "'2.2+0.1i'", "-2", "0"})
    EXPECT_EQ(densitiesOf(*cuda, sceneWith(exponent)), densitiesOf(*interpreter, sceneWith(exponent)))
        << exponent;
  EXPECT_EQ(stand_in::usage().compiledKernels, 1);
}

TEST_F(Compiling, ADriverThatRefusesTheKernelLeavesTheInterpreterAndANote) {
  stand_in::pretend({.refusePtx = true});
  std::vector<std::string> notes;
  const std::unique_ptr<Backend> cuda = openCuda({}, [&](const std::string& note) { notes.push_back(note); });
  for (const char* exponent : {"2.5", "2.6"})
    EXPECT_EQ(densitiesOf(*cuda, sceneWith(exponent)),
              densitiesOf(*openCuda({.compilesFormulas = false}), sceneWith(exponent)));
  EXPECT_THAT(notes,
              testing::ElementsAre(AllOf(HasSubstr("interpreted"), HasSubstr("unsupported toolchain"))));
}

TEST_F(Compiling, TheCompilersLogIsShownWhole) {
  std::string broken;
  for (int line = 0; line < 60; ++line)
    broken += "int wrong" + std::to_string(line) + "() { return missing" + std::to_string(line) + "; }\n";
  EXPECT_THAT(errorOf<DeviceError>([&] { compileToPtx({.path = kProgram, .formula = broken}); }),
              AllOf(HasSubstr("wrong0"), HasSubstr("wrong59")));
}

}  // namespace
}  // namespace gb::test
