#include "recording/white_curve.h"

#include "recording/frame_names.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

double whiteAt(const Scene& scene, double time, const std::function<double(double)>& logarithmAt) {
  WhiteCurve curve(scene.animation);
  for (const std::size_t probe : curve.missingProbes(time))
    curve.add(probe, {{logarithmAt(curve.timeOf(probe))}});
  Scene still = scene;
  curve.apply(still, time);
  return still.channels[0].whiteLevel;
}

TEST(WhiteCurve, FollowsASteadyChangeFromEndToEnd) {
  for (const double time : {0.0, 0.1, 4.21, 9.9})
    EXPECT_NEAR(std::log(whiteAt({}, time, std::identity{})), time, 1e-9);
}

TEST(WhiteCurve, ClosesALoopPassesOverEmptyProbesAndLeavesASetLevel) {
  const Scene loop = sceneOf("animation.loop = true");
  EXPECT_NEAR(whiteAt(loop, 10, std::identity{}) / whiteAt(loop, 0, std::identity{}), 1, 1e-9);
  EXPECT_NEAR(whiteAt({}, 5, [](double time) { return time < 5.1 ? NAN : 0.0; }), 1, 1e-9);
  EXPECT_EQ(whiteAt({}, 5, [](double /*time*/) { return NAN; }), 0);
  EXPECT_EQ(whiteAt(sceneOf("channel.white_level = 7"), 5, std::identity{}), 7);
}

TEST(FrameNames, TakeOneNumberAndLeaveOtherTextAlone) {
  const auto nameOf = [](const char* pattern) {
    const std::optional<FrameNames> names = FrameNames::of(pattern);
    return names ? (*names)[12].generic_string() : "none";
  };
  EXPECT_EQ(nameOf("out/%04d.png"), "out/0012.png");
  EXPECT_EQ(nameOf("50%d/{} %s%n %%d %d.png"), "50%d/{} %s%n %d 12.png");
  EXPECT_EQ(nameOf("100%.mp4"), "none");
  EXPECT_THAT(errorOf([&] { nameOf("%d-%d.png"); }), HasSubstr("one number"));
  EXPECT_THAT(errorOf([&] { nameOf("%99999d.png"); }), HasSubstr("one number"));
}

}  // namespace
}  // namespace gb::test
