#include "animation/stills.h"

#include "animation/keyframing.h"
#include "scene/slot.h"
#include "scene_io/scene_text.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

std::string track(const std::string& target, const std::string& keys) {
  return "\n[[animation.track]]\ntarget = '" + target + "'\nkeys = [" + keys + "]\n";
}

std::string spinOf(const std::string& prefix, const std::string& rest) {
  return "\n[[animation.spin]]\ntargets = ['" + prefix + "coefficients.p', '" + prefix +
         "coefficients.q', '" + prefix + "coefficients.r']\n" + rest;
}

double rotationAt(const Scene& scene, double time) { return stillAt(scene, time).view.rotation; }

TEST(Track, EasesHoldsOutsideItsKeysAndSortsThem) {
  const Scene scene = sceneOf(track(
      "view.rotation",
      "{ time = 5, value = 900, ease = 'HOLD' }, { time = 1, value = 0, ease = 'linear' }, { time = 3, value = 720 }, { time = 6, value = 0 }"));
  EXPECT_EQ(rotationAt(scene, 0), 0);
  EXPECT_EQ(rotationAt(scene, 1.5), 180);
  // PCHIP by hand: the slope at 3 s is the harmonic mean of 360 and 90, and at the peak it is 0.
  EXPECT_NEAR(rotationAt(scene, 4), 810 + 144 * 2.0 / 8, 1e-9);
  EXPECT_EQ(rotationAt(scene, 5.99), 900);
  EXPECT_EQ(rotationAt(scene, 99), 0);
}

TEST(Track, SmoothStartsAtRestAndNeverOvershoots) {
  const Scene scene = sceneOf(track(
      "view.rotation", "{ time = 0, value = 0 }, { time = 1, value = 100 }, { time = 9, value = 101 }"));
  EXPECT_LT(rotationAt(scene, 0.001), 0.001);
  for (int step = 0; step < 90; ++step)
    ASSERT_LE(rotationAt(scene, step / 10.0), rotationAt(scene, (step + 1) / 10.0));
}

TEST(Track, ALoopHasNoSeamInValueOrSpeed) {
  const Scene scene = sceneOf(
      "animation.loop = true" +
      track("view.rotation", "{ time = 1, value = 10 }, { time = 4, value = 30 }, { time = 7, value = 0 }"));
  EXPECT_NEAR(rotationAt(scene, 10), rotationAt(scene, 0), 1e-12);
  const double speed = (rotationAt(scene, 1.0001) - rotationAt(scene, 1)) / 0.0001;
  EXPECT_GT(speed, 3);
  EXPECT_NEAR((rotationAt(scene, 11) - rotationAt(scene, 10.9999)) / 0.0001, speed, 0.01);
}

TEST(Track, MovesComplexValuesColoursWholeNumbersAndTheSpansLogarithm) {
  const auto between = [](const std::string& from, const std::string& to) {
    return "{ time = 0, ease = 'linear', value = " + from + " }, { time = 4, value = " + to + " }";
  };
  const Scene still = stillAt(sceneOf("coefficients.p = 0" + track("coefficients.p", between("1", "'4i'")) +
                                      track("channel.0.color", between("'black'", "'#ff8004'")) +
                                      track("channel.0.max_iterations", between("10", "13")) +
                                      track("view.span", between("16", "1"))),
                              1);
  EXPECT_EQ(still.coefficients.at("p"), Complex(0.75, 1));
  EXPECT_EQ(formatColor(channelColor(still, 0)), "#402001");
  EXPECT_EQ(still.channels[0].maxIterations, 11);
  EXPECT_NEAR(still.view.span.rounded(), 8, 1e-12);
  EXPECT_FALSE(still.animation.moves());
}

TEST(Track, EveryNumberAndColourCanBeATargetAndPrintsBack) {
  Scene scene = sceneOf("coefficients.p = 'i'\ntone.palette = 'hot'\nchannel = [{}, { coefficients.p = 2 }]");
  const std::vector<std::string> targets = allTargets(scene);
  EXPECT_THAT(targets, testing::IsSupersetOf({"view.tilt.zi_cr", "tone.palette.3", "channel.1.coefficients.p",
                                              "escape_time.stops.1.color", "sampling.region.0"}));
  for (const std::string& target : targets) setKeyframe(scene.animation, target, 1, Slot(target).read(scene));
  EXPECT_EQ(parseScene(formatScene(scene), "", {}).finish().animation, scene.animation);
  for (const std::string& target : targets)
    EXPECT_EQ(Slot(target).read(stillAt(scene, 3)), Slot(target).read(scene)) << target;
}

TEST(Track, AZoomThatPansKeepsItsTargetInViewAndMovesEvenly) {
  const Scene scene = sceneOf(track("view.span", "{ time = 0, value = 4 }, { time = 10, value = 4e-9 }") +
                              track("view.center", "{ time = 0, value = 0 }, { time = 10, value = 1 }"));
  for (int time = 0; time < 8; ++time) {
    const View view = stillAt(scene, time).view;
    EXPECT_NEAR((1 - view.center.re.rounded()) / view.span.rounded(), 0.25, 0.03) << time;
  }
}

TEST(Spin, IsRightHandedAndAChannelStartsFromTheScenesValues) {
  const Scene scene = sceneOf("coefficients = { p = '1+2i', q = 5, r = 0 }\nchannel = [{}, {}]" +
                              spinOf("channel.1.", "axis = [0, 0, 3]\nturns = 2") + spinOf("", ""));
  EXPECT_EQ(stillAt(scene, 2.5).coefficients, (Coefficients{{"p", 0}, {"q", 5}, {"r", {-1, -2}}}));
  EXPECT_EQ(stillAt(scene, 1.25).channels[1].coefficients,
            (Coefficients{{"p", -5}, {"q", {1, 2}}, {"r", 0}}));
  EXPECT_EQ(stillAt(scene, 10), stillAt(scene, 0));
}

TEST(Animation, MistakesAreNamed) {
  const std::string key = "{ time = 1, value = 2 }";
  const std::string twoAtOnce = key + "," + key;
  const std::string three = "coefficients = { p = 1, q = 1, r = 1 }";
  for (const auto& [text, message] :
       TextPairs{{track("view.span", twoAtOnce),
                  "test.toml:2: animation.track: view.span has two keyframes at time 1"},
                 {track("view.spam", key),
                  "test.toml:3: animation.track: target 'view.spam': unknown key; did you mean 'view.span'?"},
                 {track("coefficients.k", key), "the scene has no 'coefficients.k'"},
                 {track("channel.2.gain", key), "the scene has no 'channel.2.gain'"},
                 {track("orbit.formula", key), "only a number or a colour"},
                 {track("image.width", key), "stays the same"},
                 {track("view.span", ""), "no keyframes"},
                 {track("view.span", key) + track("view.span", key), "two tracks"},
                 {track("view.span", "{ time = 0, value = -1 }"), "out of range"},
                 {track("view.span", "{ time = 0, value = 1, ease = 'linar' }"), "did you mean 'linear'?"},
                 {three + spinOf("", "axis = [0, 0, 0]"), "axis cannot be zero"},
                 {three + spinOf("", "axis = [0, 1]"), "three entries"},
                 {"animation.duration = 1e6" + track("view.span", key), "1,000,000"}}) {
    EXPECT_THAT(errorOf([&source = text] { sceneOf(source); }), HasSubstr(message));
  }
}

TEST(Shutter, MomentsAreCentredOnTheFrameAndFillItsShare) {
  const Scene scene = sceneOf(
      "animation = { fps = 1, shutter = 0.5, track = { target = 'view.rotation', keys = [{ time = 0, value = 0, ease = 'linear' }, { time = 10, value = 10 }] } }");
  std::vector<double> times;
  for (const Scene& moment : shutterMoments(scene, stillAt(scene, 4), 4))
    times.push_back(moment.view.rotation);
  std::ranges::sort(times);
  ASSERT_EQ(times.size(), 32);
  for (std::size_t index = 0; index < 32; ++index)
    EXPECT_NEAR(times[index], 3.75 + (static_cast<double>(index) + 0.5) / 64, 1e-12);
}

}  // namespace
}  // namespace gb::test
