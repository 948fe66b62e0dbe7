#include "kernels/picture/tone_maths.h"
#include "viewer/display/auto_exposure.h"
#include "viewer/display/light_meter.h"

#include "frames.h"

namespace gb::test {
namespace {

constexpr double kYoung = 1e-3;
constexpr ImageSize kSmallWindow{320, 240};
constexpr std::string_view kDeepZoom = R"(
view = { center = "-0.0430-0.9864i", span = 0.0085 }
channel = [{ min_iterations = 40, max_iterations = 3000 }]
tone = { gamma = 1.2, black = 0.03 })";

// From every pixel, as the shader does it.
double meanDisplayValue(const Frame& frame, const Scene& look, float lift = 1) {
  const ToneTables tone(frame.withLook(look), frame.levels);
  const ToneMap map = tone.map();
  double sum = 0;
  if (frame.densities) {
    for (const float density : frame.densities->layer(0))
      sum += ToneMaths::displayValue(map, 0, lift * density);
  }
  return sum / static_cast<double>(frame.scene.image.pixels());
}

float liftAfter(Exposure& exposure, const Frame& frame, const Scene& look, double seconds) {
  exposure = exposureAfter(std::move(exposure), frame, look, seconds);
  return exposure.lifts.front();
}

float settledLift(Exposure& exposure, const Frame& frame) {
  liftAfter(exposure, frame, frame.scene, 10);
  const float lift = liftAfter(exposure, frame, frame.scene, 0);
  EXPECT_FALSE(exposure.isEasing);
  return lift;
}

double settledBrightness(Exposure& exposure, const Frame& frame) {
  return meanDisplayValue(frame, frame.scene, settledLift(exposure, frame));
}

Frame previewOf(const Scene& scene, std::uint64_t samples = 30'000) {
  Frame frame = tracedFrame(shrunkScene(scene, 4), samples, 0);
  frame.pixelsInEach *= 16;
  return frame;
}

TEST(Brightness, IsKeptThroughPreviewsAndYoungFramesUnderEveryCurveAndEndsExact) {
  for (const std::string curve : {"linear", "power", "log", "log-counts", "equalize"}) {
    SCOPED_TRACE(curve);
    const Scene scene = sceneOf("tone.curve = '" + curve + "'", kSmallWindow);
    const Frame finished = tracedFrame(scene, 3'000'000, 1);
    Exposure exposure;
    const double resting = settledBrightness(exposure, finished);
    EXPECT_NEAR(LightMeter(finished, scene).brightness(0) / resting, 1, 0.01);
    EXPECT_NEAR(settledBrightness(exposure, previewOf(scene)) / resting, 1, 0.03);
    EXPECT_NEAR(settledBrightness(exposure, tracedFrame(scene, 300'000, kYoung)) / resting, 1, 0.03);
    EXPECT_EQ(settledLift(exposure, finished), 1);
  }
}

TEST(Brightness, IsKeptThroughACoarsePreviewWhenOnePixelSetsWhite) {
  const Scene scene = sceneOf("tone = { curve = 'linear', white = 100 }", kSmallWindow);
  Exposure exposure;
  const double resting = settledBrightness(exposure, tracedFrame(scene, 3'000'000, 1));
  const Frame coarse = tracedFrame(shrunkScene(scene, 12), 100'000, 0);
  EXPECT_GT(meanDisplayValue(coarse, scene) / resting, 1.5);
  EXPECT_NEAR(settledBrightness(exposure, coarse) / resting, 1, 0.03);
}

TEST(Brightness, OfAFineFilteredPreviewIsItsOwnAtOnce) {
  Exposure exposure;
  settledLift(exposure, tracedFrame(sceneOf("", kSmallWindow), 1'000'000, 1));
  Frame preview = tracedFrame(sceneOf("view.span = 2", kSmallWindow), 1'000'000, 1);
  preview.maturity = 0;
  preview.isFiltered = true;
  EXPECT_EQ(liftAfter(exposure, preview, preview.scene, 0), 1);
  // In a zoom its white is raised by a tenth of its height above the fog, unless it is fixed.
  preview.scene.view.span = 0.1;
  const Levels& levels = preview.levels.front();
  EXPECT_NEAR(1 / liftAfter(exposure, preview, preview.scene, 0),
              1.1 - 0.1 * levels.percentile(50) / levels.percentile(preview.scene.tone.white), 1e-6);
  preview.scene.channels.front().whiteLevel = 1;
  EXPECT_EQ(liftAfter(exposure, preview, preview.scene, 0), 1);
}

TEST(Brightness, IsTheDistanceAlongThePalette) {
  const Frame frame = tracedFrame(sceneOf(""), 100'000, 1);
  const auto under = [&](const std::string& palette) {
    return LightMeter(frame, sceneOf("tone.palette = " + palette)).brightness(0);
  };
  const double plain = LightMeter(frame, frame.scene).brightness(0);
  EXPECT_NEAR(under("['#ffffff', '#000000']") / plain, 1, 0.02);
  EXPECT_NEAR(under("['#000000', '#ffffff', '#000000']") / plain, 2, 0.03);
  EXPECT_LT(under("['#000000', '#000000', '#ffffff']") / plain, 0.5);
}

TEST(Brightness, OfADeepZoomIsNotSetByItsSpeckles) {
  const Scene scene = sceneOf(std::string(kDeepZoom), kSmallWindow);
  const Frame young = tracedFrame(scene, 4'000'000, kYoung);
  Exposure exposure;
  const double resting = settledBrightness(exposure, tracedFrame(scene, 40'000'000, 1));
  EXPECT_NEAR(settledBrightness(exposure, young) / resting, 1, 0.1);
  for (const std::uint64_t samples : {30'000U, 300'000U, 1'000'000U}) {
    Exposure justOpened;
    EXPECT_LT(settledBrightness(justOpened, previewOf(scene, samples)) / resting, 1.2) << samples;
    EXPECT_NEAR(settledBrightness(justOpened, young) / resting, 0.85, 0.3) << samples;
  }
}

TEST(Brightness, FollowsARealChangeWithoutAJump) {
  const Scene scene = sceneOf("", kSmallWindow);
  for (const double span : {1.0, 12.0}) {
    Exposure exposure;
    const double before = settledBrightness(exposure, tracedFrame(scene, 3'000'000, 1));
    Scene moved = scene;
    moved.view.span = span;
    const double after = meanDisplayValue(tracedFrame(moved, 3'000'000, 1), moved);
    ASSERT_GT(std::abs(std::log(after / before)), 0.7);
    const Frame preview = previewOf(moved, 100'000);
    const double first = meanDisplayValue(preview, moved, liftAfter(exposure, preview, moved, 0.02));
    EXPECT_NEAR(std::log(first / before), 0, 0.25);
    EXPECT_TRUE(exposure.isEasing);
    EXPECT_NEAR(std::log(settledBrightness(exposure, preview) / after), 0, 0.4);
  }
}

TEST(Brightness, AnswersTheToneControlsAtOnceAndSurvivesAnEmptyView) {
  Scene scene = sceneOf("", kSmallWindow);
  const Frame finished = tracedFrame(scene, 3'000'000, 1);
  const Frame young = tracedFrame(scene, 300'000, kYoung);
  Exposure exposure;
  settledLift(exposure, tracedFrame(sceneOf("view.center = 100", kSmallWindow), 10'000, 1));
  EXPECT_EQ(settledLift(exposure, finished), 1);
  settledLift(exposure, young);
  scene.tone.exposure = -2;
  EXPECT_NEAR(meanDisplayValue(young, scene, liftAfter(exposure, young, scene, 0)) /
                  meanDisplayValue(finished, scene),
              1, 0.03);
}

}  // namespace
}  // namespace gb::test
