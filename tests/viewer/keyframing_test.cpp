#include "animation/keyframing.h"

#include "support/scenes.h"
#include "viewer/model/editor.h"

namespace gb::test {
namespace {

void turnTo(Editor& editor, double time, double rotation) {
  editor.playhead.jumpTo(time);
  editor.editPosed([&] { editor.draft.view.rotation = rotation; });
  editor.endGesture();
}

TEST(Keying, AChangeToATrackedValueIsAKeyAndOneStepToUndo) {
  Editor editor(Scene{});
  turnTo(editor, 0, 10);
  EXPECT_FALSE(editor.valid().animation.moves());
  setKeyframe(editor.draft.animation, "view.rotation", 0, {10});
  editor.endGesture();
  turnTo(editor, 4, 50);
  EXPECT_EQ(editor.valid().animation.tracks[0].keyframes, (std::vector<Keyframe>{{0, {10}}, {4, {50}}}));
  editor.playhead.jumpTo(2);
  editor.editPosed([&] { EXPECT_EQ(editor.draft.view.rotation, 30); });
  EXPECT_FALSE(editor.endGesture());
  EXPECT_EQ(editor.still().view.rotation, 30);
  editor.undo();
  EXPECT_EQ(editor.still().view.rotation, 10);
}

TEST(Keying, RecordedMovesReplaceTheKeysThatTheyPass) {
  Editor editor(sceneOf("animation.fps = 2"));
  editor.playhead.recordsMoves = true;
  turnTo(editor, 1.5, 99);
  EXPECT_EQ(editor.valid().animation.tracks[0].keyframes, (std::vector<Keyframe>{{0, {0}}, {1.5, {99}}}));
  editor.playhead.jumpTo(0);
  editor.playhead.plays = true;
  for (const double rotation : {5, 6}) {
    editor.playhead.advance(1, editor.draft.animation);
    editor.editPosed([&] { editor.draft.view.rotation = rotation; });
  }
  EXPECT_EQ(editor.draft.animation.tracks[0].keyframes,
            (std::vector<Keyframe>{{0, {0}}, {1, {5}}, {2, {6}}}));
  editor.playhead.advance(8.6, editor.draft.animation);
  EXPECT_EQ(editor.playhead.time(), 0.5);
}

TEST(Keying, TracksFollowTheirChannelAndOutlastAMistypedFormula) {
  Editor editor(sceneOf("orbit.formula = 'z^2 + p*c'\ncoefficients.p = 1\nchannel = [{}, { gain = 3 }]"));
  for (const char* target : {"channel.0.gain", "channel.1.gain", "coefficients.p"})
    setKeyframe(editor.draft.animation, target, 0, {2});
  editor.editPosed([&] {
    editor.removeChannel(0);
    editor.draft.orbit.formula = "z^2 + c";
    editor.followFormulas();
  });
  editor.commit();
  EXPECT_FALSE(editor.error());
  EXPECT_EQ(editor.valid().channels.at(0).gain, 3);
  EXPECT_EQ(editor.valid().animation.tracks,
            (std::vector<Track>{{"channel.0.gain", {{0, {2}}}}, {"coefficients.p", {{0, {2}}}}}));
}

}  // namespace
}  // namespace gb::test
