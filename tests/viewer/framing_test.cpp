#include "viewer/display/reprojection.h"
#include "viewer/live/previewer.h"

#include "frames.h"

namespace gb::test {
namespace {

TEST(Framing, MergedPixelsLieWhereTheirPartsDidAndTheEdgesAreNoDarker) {
  const Scene scene = sceneOf("view = { span = 0.5, rotation = 30 }", {65, 49});
  const std::unique_ptr<Session> session = finished(cpu(), {scene, {}, 2});
  const Frame merged = shrunkFrame(*session, scene, 4, 2);
  ASSERT_EQ(merged.scene.image, (ImageSize{17, 13}));
  EXPECT_NEAR(std::abs(planePoint(merged.scene, 3, 5) - planePoint(scene, 12, 20)), 0, 1e-12);
  const std::vector<float> whole = valuesOf(session->developer().layers());
  const std::vector<float> sums = merged.densities ? valuesOf(*merged.densities) : std::vector<float>(1);
  double corner = 0;
  for (std::size_t row = 0; row < 4; ++row) corner += sumOf(std::span(whole).subspan(65 * row, 4));
  EXPECT_FLOAT_EQ(sums.front(), static_cast<float>(corner));
  EXPECT_FLOAT_EQ(sums.back(), 16 * whole.back());
}

TEST(Framing, OnlyAThinFrameIsMergedAndNotForLong) {
  const Scene scene = sceneOf("", {320, 240});
  const Frame early = tracedFrame(scene, 3000, 0.01);
  EXPECT_GT(early.pixelsInEach, 1);
  EXPECT_FALSE(isThin(early));
  EXPECT_EQ(tracedFrame(scene, 1'000'000, 0.01).pixelsInEach, 1);
  EXPECT_EQ(tracedFrame(sceneOf("view.span = 40", scene.image), 1'000'000, 0.01).pixelsInEach, 1);
  Frame slow = tracedFrame(scene, 8000, 1);
  ASSERT_TRUE(isThin(slow));
  slow.progress.seconds = 3;
  EXPECT_EQ(smoothed(std::move(slow), 1).pixelsInEach, 1);
}

TEST(Previewer, EndsOnAnEmptyViewAndAfterAStopRequest) {
  const Scene scene = sceneOf("view.center = 100", {640, 480});
  Previewer previewer(0.005, 2);
  Frame frame;
  previewer.trace(cpu(), scene, {}, {}, [&](Frame shown) { frame = std::move(shown); });
  EXPECT_TRUE(frame.isPreview());
  EXPECT_GT(frame.pixelsInEach, 1);
  const std::stop_source stopped;
  stopped.request_stop();
  previewer.trace(cpu(), scene, {}, stopped.get_token(), [](const Frame& /*shown*/) { ADD_FAILURE(); });
}

// The samples end each preview, and it has time to spare, so the frames repeat.
double errorOfLastPreview(const std::vector<std::string>& steps) {
  constexpr ImageSize kSize{140, 100};
  Previewer previewer(1000, 2);
  Frame frame;
  for (const std::string& step : steps)
    previewer.trace(cpu(), sceneOf("channel.max_iterations = 50\n" + step, kSize), {.samples = 4000}, {},
                    [&](Frame shown) { frame = std::move(shown); });
  const Frame finished = tracedFrame(frame.scene, 3'000'000, 1);
  double squares = 0;
  for (std::size_t pixel = 0; frame.densities && finished.densities && pixel < kSize.pixels(); ++pixel)
    squares += std::pow(frame.densities->values()[pixel] - finished.densities->values()[pixel], 2);
  return squares;
}

TEST(Previewer, BuildsOnEarlierPreviewsWhereverTheViewHasMoved) {
  const std::string moved = "view = { center = '-0.4+0.3i', span = 3, rotation = 40 }";
  std::vector<std::string> steps(12, "");
  steps.push_back(moved);
  EXPECT_LT(errorOfLastPreview(steps), 0.7 * errorOfLastPreview({moved}));
}

TEST(Reprojection, IsTrueOfAMovedViewThatIsNoWiderAndOfNothingElse) {
  const Reprojection reprojection({.scene = sceneOf("")}, sceneOf(""));
  EXPECT_TRUE(reprojection.isTrueOf(sceneOf("view = { center = 1, span = 2, rotation = 3 }", {100, 200})));
  for (const char* change : {"view.span = 5", "view.tilt.zr_cr = 1", "tone.gamma = 2",
                             "orbit.escape_radius = 3", "orbit.formula = 'z^3+c'"})
    EXPECT_FALSE(reprojection.isTrueOf(sceneOf(change))) << change;
}

TEST(Reprojection, StaysUntilTheNewPictureIsReadyOrItsPixelsAreTooLarge) {
  const Scene scene = sceneOf("");
  const auto opacityOver = [&](const Frame& beneath) {
    Reprojection reprojection({.scene = scene, .progress = {.seconds = 4}}, scene);
    reprojection.fade(beneath, 10);
    EXPECT_TRUE(reprojection.fade(beneath, 0));
    return reprojection.opacity();
  };
  EXPECT_EQ(opacityOver({.scene = shrunkScene(scene, 4), .maturity = 0}), 1);
  EXPECT_EQ(opacityOver({.scene = shrunkScene(sceneOf("view.span = 0.25"), 4), .maturity = 0}), 0);
  EXPECT_NEAR(opacityOver({.scene = scene, .maturity = 0.01, .progress = {.seconds = 2}}), 0.5, 0.01);
  EXPECT_EQ(opacityOver({.scene = scene, .maturity = 0.01, .progress = {.seconds = 4}}), 0);
  EXPECT_EQ(opacityOver({.scene = scene, .maturity = 1, .progress = {.seconds = 0.1}}), 0);
}

TEST(Reprojection, GoesAtOnceWhenTheWhiteLevelHasMovedOn) {
  const Scene scene = sceneOf("", {8, 8});
  const auto frameAt = [&](float density) {
    Grid grid(scene.image, 1);
    std::ranges::fill(grid.values(), density);
    return Frame{.scene = scene, .maturity = 0, .isFiltered = true, .levels = measureLevels(grid, 1)};
  };
  for (const auto& [density, opacity] : {std::pair(0.5F, 0), {0.8F, 1}, {1.3F, 1}, {2.0F, 0}}) {
    Reprojection reprojection(frameAt(1), scene);
    reprojection.fade(frameAt(density), 0);
    EXPECT_EQ(reprojection.opacity(), opacity) << density;
  }
}

}  // namespace
}  // namespace gb::test
