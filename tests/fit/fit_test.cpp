#include "fit/fit.h"

#include <fmt/format.h>

#include "advice/advice.h"
#include "animation/stills.h"
#include "fit/bounds.h"
#include "scene/named_formulas.h"
#include "scene_io/scene_file.h"
#include "scene_io/scene_text.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

constexpr ImageSize kSquareImage{64, 64};

Scene fittedFormula(const std::string& formula, const std::string& more = "") {
  return fitted(sceneOf(fmt::format("orbit.formula = '{}'\n{}", formula, more), kSquareImage), 2);
}

// Of the pixels that are a tenth of white or more, in shares of the picture.
Bounds brightPartOf(Scene still) {
  still.image = kSquareImage;
  still.sampling.samples = 400'000;
  const std::vector<float> values = densitiesOf(cpu(), still);
  Bounds bounds;
  for (std::size_t first = 0; first < values.size(); first += kSquareImage.pixels()) {
    std::vector<float> sorted(&values[first], &values[first] + kSquareImage.pixels());
    std::ranges::sort(sorted, std::greater{});
    for (int pixel = 0; pixel < 64 * 64; ++pixel) {
      const auto [row, column] = std::div(pixel, 64);
      if (values[first + pixel] > 0.1F * sorted[10]) bounds.add(Complex(column + 0.5, row + 0.5) / 64.0);
    }
  }
  return bounds;
}

TEST(Fit, FindsTheMandelbrotSetAtAnySizeAndPlace) {
  // With where its c = -0.75 has gone, and its scale.
  for (const auto& [formula, center, scale] :
       std::vector<std::tuple<std::string, Complex, double>>{{"z^2 + c", -0.75, 1},
                                                             {"z^2 + c/1e7", -0.75e7, 1e7},
                                                             {"z^2 + 1e5*(c - 3i)", {-0.75e-5, 3}, 1e-5},
                                                             {"z^2/500 + c", -375, 500},
                                                             {"1e3*z^2 + c", -0.75e-3, 1e-3},
                                                             {"(z - 40)^2 + c", 39.25, 1}}) {
    const View view = fittedFormula(formula, "mode = 'escape-time'").view;
    EXPECT_LT(std::abs(view.center.rounded() - center) / scale, 0.15) << formula;
    EXPECT_NEAR(view.span.rounded() / scale, 3.1, 0.35) << formula;
  }
}

TEST(Fit, FramesTheLightAndLeavesNothingToAdvise) {
  for (const char* formula :
       {"c*sin(z)", "1/z^2 + c", "z^3 - z + c", "w^2 - 1", "0.001*w^3 + c", "z^2 + c*z"}) {
    const Scene scene = fittedFormula(formula);
    const Bounds bright = brightPartOf(scene);
    EXPECT_NEAR(bright.longerSide(), 0.75, 0.2) << formula;
    EXPECT_LT(std::abs(bright.center() - Complex(0.5, 0.5)), 0.12) << formula;
    EXPECT_FALSE(adviseOn(scene, Sight::kPicture).has_value()) << formula;
  }
}

TEST(Fit, ChangesOnlyWhatTheFormulaNeeds) {
  const Scene classic = fittedFormula("z^2 + c");
  EXPECT_EQ(classic.orbit, Orbit{});
  EXPECT_EQ(classic.sampling.region, Region{});
  EXPECT_GT(classic.channels[0].minIterations, 2);
  EXPECT_EQ(fitted(classic, 1), classic);
  EXPECT_EQ(fittedFormula("c*z*(1 - z)").orbit.start.text(), "0.5");
  EXPECT_EQ(fittedFormula("c*(z + 1/z)", "mode = 'escape-time'").escapeTime.coloring, Coloring::kBands);
  EXPECT_EQ(fittedFormula("z^1.3 + c", "mode = 'escape-time'").escapeTime.coloring, Coloring::kSmooth);
  const Scene newton = fittedFormula("z - (z^4 - 1)/(4*z^3)", "mode = 'escape-time'");
  EXPECT_TRUE(newton.orbit.converge > 0 && newton.orbit.start.text() == "c" && needsAngles(newton));
}

TEST(Fit, SaysWhyThereIsNothingToDraw) {
  EXPECT_THAT(errorOf([] { fittedFormula("c^2"); }), HasSubstr("neither z nor w"));
  EXPECT_THAT(errorOf([] { fittedFormula("z + 1/0"); }), HasSubstr("no finite value"));
  EXPECT_THAT(errorOf([] { fittedFormula("z + c"); }), HasSubstr("all alike"));
  EXPECT_THAT(errorOf([] { fittedFormula("z^2 + 3", "mode = 'anti-buddhabrot'"); }),
              HasSubstr("no orbit stays"));
}

TEST(Fit, FollowsASpinSmoothlyAndComesRound) {
  Scene spin = presetScene("green-spin");
  spin.image = kSquareImage;
  for (const bool loops : {true, false}) {
    spin.animation.loop = loops;
    const Scene scene = parseScene(formatScene(fitted(spin, 2)), "fitted", {}).finish();
    const auto spanAt = [&](std::size_t frame) {
      return stillAt(scene, static_cast<double>(frame) / scene.animation.fps).view.span.log();
    };
    const std::size_t frames = scene.animation.frameCount();
    EXPECT_NEAR(spanAt(frames), spanAt(0), 1e-9);
    for (std::size_t frame = 1; frame < frames; ++frame)
      ASSERT_NEAR(spanAt(frame - 1) + spanAt(frame + 1), 2 * spanAt(frame), 0.01);
    for (std::size_t frame = 7; frame < frames && loops; frame += 31)
      EXPECT_NEAR(brightPartOf(stillAt(scene, static_cast<double>(frame) / scene.animation.fps)).longerSide(),
                  0.72, 0.24)
          << frame;
  }
}

TEST(Fit, EveryNamedFormulaKeepsItsStartAndIsDrawn) {
  for (const NamedFormula& named : namedFormulas()) {
    for (const char* preset : {"green", "mandelbrot"}) {
      Scene scene = presetScene(preset);
      named.applyTo(scene);
      scene = fitted(scene, 2);
      EXPECT_EQ(scene.orbit.start.text(), named.start) << named.name;
      EXPECT_EQ(adviseOn(scene, Sight::kPicture).value_or(Advice{}).cause, "")
          << named.name << " in " << preset;
    }
  }
}

}  // namespace
}  // namespace gb::test
