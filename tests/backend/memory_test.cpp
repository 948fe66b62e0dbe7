// Formulas that use the z before, orbits that converge, and pictures that are upside down.
#include <fmt/format.h>

#include "backend/agreement.h"
#include "plan/plan.h"
#include "support/every_backend.h"

namespace gb::test {
namespace {

const std::string kPhoenix = "orbit.formula = 'z^2 + c - 0.5*z_{n-1}'\n";
const std::string kNewton =
    "orbit = { formula = 'z - (z^3 - 1)/(3*z^2)', start = 'c', escape_radius = 1e4, converge = 1e-3 }\n";

// Of formulas without c, so that all samples have the same orbit.
double pointsOfOrbit(Backend& backend, const std::string& text) {
  return sumOf(densitiesOf(backend, sceneOf("view.span = 100\n" + text, {63, 47}, 4)));
}

TEST_P(EveryBackend, EndsAnOrbitByTheZBeforeCompiledAndInterpreted) {
  const std::unique_ptr<Backend> interpreter = open(2, {.compilesFormulas = false});
  for (Backend* each : {&backend(), interpreter.get(), &reference()}) {
    // 1, 2, 3, 5, 8, 13, 21, 34.
    EXPECT_EQ(pointsOfOrbit(*each, "orbit = { formula = 'z + previous', start = '1', escape_radius = 30 }"),
              8);
    // The steps are 1/2, 1/4 and so on, and an exact repeat would follow.
    const std::string halving = "orbit = { formula = 'z/2', start = '1', converge = 0.001 }\n";
    EXPECT_EQ(pointsOfOrbit(*each, halving), 10);
    EXPECT_EQ(pointsOfOrbit(*each, halving + "mode = 'anti-buddhabrot'"), 0);
    // Every other point is 0, which is no cycle: the ones between grow by 1/64.
    EXPECT_EQ(
        pointsOfOrbit(
            *each,
            "orbit = { formula = 'previous*(1 + 1/(64*abs(previous) + 1e-9))', start = '1', escape_radius = 4.01 }"),
        386);
  }
}

// The second difference is 0, so the orbit goes on evenly only while both of its points are kept.
TEST_P(EveryBackend, CarriesTheZBeforeIntoDoublePrecision) {
  EXPECT_NEAR(
      pointsOfOrbit(
          backend(),
          "orbit = { formula = '2*z - previous', start = '1/16384' }\nchannel.max_iterations = 40000"),
      32768, 0.1);
}

TEST_P(EveryBackend, DrawsPhoenixAndNewtonAsTheReferenceDoes) {
  for (const std::string& text :
       {kPhoenix + "channel.max_iterations = 40",
        kPhoenix + "mode = 'anti-buddhabrot'\nchannel.max_iterations = 40",
        kNewton +
            "view = { center = '0.1+0.07i', rotation = 20, flip = true }\nchannel.max_iterations = 20"}) {
    const Scene scene = sceneOf(text, {64, 48}, 30'000);
    EXPECT_TRUE(
        compareLight(measureBlockLight(backend(), scene), measureBlockLight(reference(), scene)).holds())
        << text;
  }
}

TEST_P(EveryBackend, FindsTheTimesValuesAndAnglesOfOrbitsThatRemember) {
  const std::string settings =
      "mode = 'escape-time'\nescape_time = { max_iterations = 40, coloring = 'root' }\n";
  for (const std::string& text :
       {kPhoenix, kNewton, std::string("view = { center = '1i', span = 1e-12, flip = true }\n")}) {
    const Scene scene = sceneOf(settings + text, {32, 24});
    const EscapeMap got = backend().escapesOf(scene);
    EXPECT_LT(differingShare(got, reference().escapesOf(scene), 0.02F), 0.01) << text;
    EXPECT_GT(std::ranges::max(got.angles()), 1) << text;
  }
}

TEST_P(EveryBackend, FlipsThePictureFromTopToBottom) {
  for (const char* text : {"mode = 'escape-time'\nview.rotation = 30",
                           "view = { center = '0.2-0.3i', rotation = 30 }", "view.rotation = 90"}) {
    Scene scene = sceneOf(
        text +
            std::string(
                "\nsampling.method = 'uniform'\nchannel.max_iterations = 20\nescape_time.max_iterations = 20"),
        {32, 24}, 20'000);
    const auto valuesNow = [&] {
      return scene.mode == Mode::kEscapeTime ? valuesOf(backend().escapesOf(scene))
                                             : densitiesOf(backend(), scene);
    };
    const std::vector<float> upright = valuesNow();
    scene.view.flip = true;
    std::vector<float> flipped = valuesNow();
    EXPECT_GT(movedShare(upright, flipped), 0.05) << text;
    for (float* layer = flipped.data(); layer < flipped.data() + flipped.size();
         layer += scene.image.pixels()) {
      for (std::ptrdiff_t row = 0; row < 12; ++row)
        std::swap_ranges(layer + 32 * row, layer + 32 * (row + 1), layer + 32 * (23 - row));
    }
    EXPECT_LT(movedShare(upright, flipped), 0.001) << text;
  }
}

TEST_P(EveryBackend, WalksAPhoenixToTheLightOfTheCpu) {
  const Scene scene =
      sceneOf(kPhoenix + "view = { center = '-0.3+0.5i', span = 0.001 }\nchannel.max_iterations = 30");
  const auto walkedOn = [&](Backend& walking) {
    return sumOf(valuesOf(walking.traced(scene, 50'000, {.largeRounds = true})->film()));
  };
  EXPECT_NEAR(walkedOn(backend()) / walkedOn(cpu()), 1, 0.2);
}

TEST(Memory, ACloseViewIsTheMiddleOfAWiderOne) {
  for (const std::string& text : {kPhoenix + "view = { center = '-0.3+0.5i', span = 1e-6 }\n",
                                  kNewton + "view = { center = '-0.6+0.1i', span = 1e-6 }\n"}) {
    const NestingError error =
        nestingErrorOf(cpu(), sceneOf(text + "channel.max_iterations = 100", {64, 48}, 3'000'000));
    EXPECT_LT(error.light, 0.1) << text;
    EXPECT_LT(error.patches, 0.05) << text;
  }
}

TEST(Memory, TheSmoothValueOfAnOrbitThatConvergesHasNoSteps) {
  const Scene scene =
      sceneOf(kNewton + "mode = 'escape-time'\nview = { center = '2.5+0.2i', span = 0.002 }", {1000, 1});
  const EscapeMap map = openCpuBackend(1)->escapesOf(scene);
  EXPECT_GE(std::ranges::max(map.times()) - std::ranges::min(map.times()), 2);
  for (std::size_t pixel = 1; pixel < map.times().size(); ++pixel) {
    ASSERT_NEAR(map.smooth()[pixel], map.smooth()[pixel - 1], 0.02);
    ASSERT_NEAR(map.smooth()[pixel], map.times()[pixel], 1);
  }
}

TEST(Memory, OnlyAFormulaThatUsesItRemembers) {
  const auto planOf = [](const std::string& text) {
    return Plan(sceneOf(text), FastPaths::kAll).traces.at(0).orbit;
  };
  EXPECT_TRUE(planOf("orbit.formula = 'z^2 + c + previous'").remembers);
  const OrbitPlan ofCoefficient =
      planOf("orbit.formula = 'z^2 + c + previous'\ncoefficients.previous = 0.25");
  EXPECT_FALSE(ofCoefficient.remembers);
  EXPECT_EQ(ofCoefficient.step.powers[0], 0.25);
  for (const char* spelling : {"z_{n-1}", "Z_(n - 1)", "z[n-1]", "zₙ₋₁"})
    EXPECT_TRUE(planOf(fmt::format("orbit.formula = 'z^2 + c + {}'", spelling)).remembers);
  EXPECT_THAT(errorOf([] { sceneOf("orbit.start = 'previous'"); }), HasSubstr("the start cannot"));
}

}  // namespace
}  // namespace gb::test
