#include "support/scenes.h"
#include "viewer/model/editor.h"
#include "viewer/model/navigation.h"

namespace gb::test {
namespace {

TEST(Navigation, ThePointUnderTheHandStaysThere) {
  Scene scene = sceneOf("view = { center = '0.3-0.2i', rotation = 70 }", {500, 1500});
  const Complex held = planePoint(scene, 100, 900);
  zoom(scene, {100, 900}, 5);
  EXPECT_DOUBLE_EQ(scene.view.span.rounded(), 0.8);
  pan(scene, {30, -40});
  EXPECT_NEAR(placeOf(scene, held).x, 130, 1e-9);
  EXPECT_NEAR(placeOf(scene, held).y, 860, 1e-9);
}

TEST(Navigation, ABoxFillsThePictureAndATurnFollowsTheHand) {
  Scene scene = sceneOf("view.rotation = 70", {800, 400});
  const Complex corner = planePoint(scene, 100, 50);
  zoomToBox(scene, {300, 150}, {100, 50});
  EXPECT_NEAR(std::abs(planePoint(scene, 0, 0) - corner), 0, 1e-9);
  const Complex held = planePoint(scene, 500, 200);
  rotate(scene, {500, 200}, {400, 300});
  EXPECT_NEAR(std::abs(planePoint(scene, 400, 300) - held), 0, 1e-9);
  EXPECT_EQ(fitInside({1920, 1080}, {800, 800}), (ImageSize{800, 450}));
}

TEST(Editor, AGestureIsOneStepAndANewOneEndsTheRedo) {
  Editor editor(sceneOf(""));
  for (const double span : {3, 2, 1}) {
    editor.draft.view.span = span;
    editor.commit();
  }
  EXPECT_TRUE(editor.endGesture());
  editor.undo();
  EXPECT_EQ(editor.valid().view.span, 4);
  editor.redo();
  EXPECT_EQ(editor.valid().view.span, 1);
  editor.undo();
  editor.draft.view.span = 7;
  editor.redo();
  EXPECT_EQ(editor.valid().view.span, 7);
}

TEST(Editor, RemoteGesturesShareAStepThoughTheLastHasNotEnded) {
  Editor editor(sceneOf(""));
  for (const double span : {3, 2, 1}) {
    editor.endGesture();
    editor.isGestureRemote = span < 3;
    editor.draft.view.span = span;
  }
  editor.undo();
  EXPECT_EQ(editor.valid().view.span, 3);
}

TEST(Editor, SoloOverridesMuteAndNeitherChangesTheScene) {
  Editor editor(sceneOf("channel = [{}, {}]"));
  editor.muted.set(0);
  EXPECT_EQ(
      editor.audible(editor.still()).channels[0].gain + 2 * editor.audible(editor.still()).channels[1].gain,
      2);
  editor.soloed.set(0);
  EXPECT_EQ(
      editor.audible(editor.still()).channels[0].gain + 2 * editor.audible(editor.still()).channels[1].gain,
      1);
  EXPECT_FALSE(editor.endGesture());
}

TEST(Editor, AWrongFormulaKeepsTheLastGoodSceneAndCoefficientsComeBack) {
  Editor editor(sceneOf("orbit.formula = 'p*z^2 + c'\ncoefficients.p = 0.5"));
  const auto type = [&](const char* formula) {
    editor.draft.orbit.formula = formula;
    editor.followFormulas();
    editor.commit();
  };
  type("p*z^");
  EXPECT_TRUE(editor.error());
  EXPECT_EQ(editor.valid().orbit.formula.text(), "p*z^2 + c");
  type("k*z^3");
  EXPECT_FALSE(editor.error());
  EXPECT_EQ(editor.valid().coefficients, (Coefficients{{"k", 1}}));
  type("p*z^3");
  EXPECT_EQ(editor.valid().coefficients, (Coefficients{{"p", 0.5}}));
}

}  // namespace
}  // namespace gb::test
