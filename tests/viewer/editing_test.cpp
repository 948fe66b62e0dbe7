#include "support/scenes.h"
#include "viewer/editor.h"
#include "viewer/navigation.h"

namespace gb::test {
namespace {

TEST(Navigation, ThePointUnderTheHandStaysThere) {
  Scene scene = sceneOf("view = { center = '0.3-0.2i', rotation = 70 }", {500, 1500});
  const Complex held = planePoint(scene, 100, 900);
  zoom(scene, {100, 900}, 5);
  EXPECT_DOUBLE_EQ(scene.view.span, 0.8);
  pan(scene, {30, -40});
  EXPECT_NEAR(placeOf(scene, held).x, 130, 1e-9);
  EXPECT_NEAR(placeOf(scene, held).y, 860, 1e-9);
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
  EXPECT_EQ(editor.valid().orbit.formula, "p*z^2 + c");
  type("k*z^3");
  EXPECT_FALSE(editor.error());
  EXPECT_EQ(editor.valid().coefficients, (Coefficients{{"k", 1}}));
  type("p*z^3");
  EXPECT_EQ(editor.valid().coefficients, (Coefficients{{"p", 0.5}}));
}

}  // namespace
}  // namespace gb::test
