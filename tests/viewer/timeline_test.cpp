#include "animation/keyframing.h"
#include "support/scenes.h"
#include "viewer/model/beat_editing.h"
#include "viewer/model/keyframe_editing.h"
#include "viewer/widgets/time_axis.h"

namespace gb::test {
namespace {

using testing::DoubleNear;
using testing::Pointwise;

class KeyframeEdits : public testing::Test {
 protected:
  void key(double time, double value) { setKeyframe(editor.draft.animation, "view.rotation", time, {value}); }
  void expectTimes(const std::vector<double>& wanted) {
    std::vector<double> times;
    for (const Keyframe& keyframe : editor.draft.animation.tracks.at(0).keyframes)
      times.push_back(keyframe.time);
    EXPECT_THAT(times, Pointwise(DoubleNear(1e-6), wanted));
  }

  Editor editor{sceneOf("animation = { duration = 3, fps = 20 }")};
  Beats beats;
  KeyframeEditing editing{editor, beats};
};

TEST_F(KeyframeEdits, ARepeatGoesOnEvenlyToTheEnd) {
  key(0, 0);
  key(0.5, 10);
  editing.selectAll();
  editing.repeat(editing.usualRepetition());
  expectTimes({0, 0.5, 1, 1.5, 2, 2.5});
  EXPECT_EQ(editing.selection.count(), 6);
}

TEST_F(KeyframeEdits, APatternThatComesRoundSharesItsLastKeyframe) {
  for (const double time : {0.0, 0.25, 1.0}) key(time, time == 0.25 ? 10 : 0);
  editing.selectAll();
  editing.repeat(editing.usualRepetition());
  expectTimes({0, 0.25, 1, 1.25, 2, 2.25, 3});
}

TEST_F(KeyframeEdits, CopiesFollowBeatsThatDrift) {
  beats = {60, {0, 1, 2.1, 3.2}};
  key(0, 10);
  key(0.2, 0);
  editing.selectAll();
  editing.repeat(editing.usualRepetition());
  expectTimes({0, 0.2, 1, 1.2, 2.1, 2.3});
}

TEST_F(KeyframeEdits, APasteLandsAtThePlayheadAndTheAnimationGrowsToHoldIt) {
  key(0.5, 0);
  key(1.5, 10);
  editing.selectAll();
  editing.copy();
  editor.playhead.jumpTo(2.5);
  editing.paste();
  expectTimes({0.5, 1.5, 2.5, 3.5});
  EXPECT_EQ(editor.draft.animation.duration, 3.5);
  editing.remove();
  expectTimes({0.5, 1.5});
}

TEST_F(KeyframeEdits, KeyframesSnapToFramesAndToBeats) {
  beats = Beats::evenly(120, 0.1, 3);
  key(0.33, 0);
  key(1.51, 10);
  editing.selectAll();
  editing.snapToFrames();
  expectTimes({0.35, 1.5});
  key(0.4, 5);
  editing.snapToBeats();
  EXPECT_NEAR(editing.selection.lastTime(), 1.6, 1e-6);
  EXPECT_NEAR(editing.snapped(1.04, 0.1), 1.1, 1e-6);
  EXPECT_NEAR(editing.snapped(0.86, 0.1), 0.85, 1e-6);
}

TEST_F(KeyframeEdits, StepsStayWithinTheAnimation) {
  key(1, 0);
  editing.stepFrames(-1);
  EXPECT_EQ(editor.playhead.time(), 0);
  editing.stepKeyframes(1);
  editing.stepKeyframes(1);
  editing.stepFrames(1);
  EXPECT_NEAR(editor.playhead.time(), 1.05, 1e-9);
}

TEST(BeatEditing, ALoopStartsOnABeatAndLastsForWholeBars) {
  Animation animation{.duration = 10.4, .soundStart = 1.2};
  loopOnBeats(animation, Beats::evenly(120, 0.1, 60));
  EXPECT_NEAR(animation.soundStart, 1.1, 1e-9);
  EXPECT_NEAR(animation.duration, 10, 1e-9);
  EXPECT_TRUE(animation.loop);
}

TEST(BeatEditing, TapsGiveTheTempoAndWhereTheBeatsFall) {
  Animation animation;
  TempoTapper tapper;
  tapper.tap(animation, 1, 0);
  for (const double time : {0.3, 0.91, 1.49, 2.1}) tapper.tap(animation, 50 + time, time);
  EXPECT_NEAR(animation.tempo, 100, 0.5);
  EXPECT_NEAR(Beats::evenly(animation.tempo, animation.firstBeat, 5).nearest(2.7), 2.7, 0.02);
}

TEST(TimeAxis, ZoomsAboutTheHandAndStaysWithinTheAnimation) {
  TimeAxis axis{100, 600, 0, 10};
  axis.zoom(200, 4, 10);
  EXPECT_NEAR(axis.timeAt(200), 2, 1e-6);
  EXPECT_NEAR(axis.length(), 2.5, 1e-6);
  axis.show(9, axis.length(), 10);
  EXPECT_NEAR(axis.end, 10, 1e-6);
  axis.zoom(200, 0.01, 10);
  EXPECT_EQ(axis, (TimeAxis{100, 600, 0, 10}));
}

}  // namespace
}  // namespace gb::test
