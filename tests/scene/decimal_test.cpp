#include "scene/decimal.h"

#include <fmt/format.h>

#include "advice/advice.h"
#include "animation/stills.h"
#include "film/checkpoint.h"
#include "scene/numbers.h"
#include "scene_io/scene_edits.h"
#include "scene_io/scene_text.h"
#include "support/scenes.h"
#include "viewer/model/navigation.h"

namespace gb::test {
namespace {

const std::string kRe = "0.74364388703715870475219150611477412";
const std::string kIm = "0.13182590420531197049313205638513934";
const std::string kPlace = "-" + kRe + "+" + kIm + "i";

TEST(Decimal, SumsAndProductsAreExactAndPrintAsTheyRead) {
  EXPECT_EQ(Decimal(0.1) + 0.2, 0.3);
  EXPECT_EQ((Decimal::parse("1e-20") + 1).text(), "1.00000000000000000001");
  EXPECT_EQ((Decimal::parse("1.5E-600") * -2).text(), "-3e-600");
  EXPECT_EQ(Decimal(4).over(Decimal::parse("1.6E1000")).text(), "2.5e-1000");
  EXPECT_EQ(Decimal::parse("0.250000000000000000000000"), 0.25);
  EXPECT_LT(Decimal::parse("1e-601"), Decimal::parse("1e-600"));
  EXPECT_LT(-Decimal::parse("1e-601"), 0);
  EXPECT_NEAR(ratioOf(Decimal::exp(Decimal::parse("7e-900").log()), Decimal::parse("7e-900")), 1, 1e-11);
  EXPECT_EQ(describeDigits(Decimal::parse(kRe), 20), "+0.74..870475");
}

TEST(Decimal, APlaceKeepsEveryDigitHoweverItIsWritten) {
  for (const char* pattern : {"'-{0}+{1}i'", "'(-{0}, {1})'", "'Re: −{0} Im: {1}'", "'{1}*i - ({0})'",
                              "'-{0} + i{1}'", "[-{0}, {1}]"})
    EXPECT_EQ(sceneOf("view.center = " + fmt::format(fmt::runtime(pattern), kRe, kIm)).view.center.text(),
              kPlace)
        << pattern;
  EXPECT_EQ(sceneOf("view.center = " + kRe).view.center.text(), kRe);
  for (const char* span : {"'1e-600'", "1e-600", "'10E-601'"})
    EXPECT_EQ(sceneOf(std::string("mode = 'escape-time'\nview.span = ") + span).view.span.text(), "1e-600");
  SceneDraft draft;
  applyEdits(draft, std::vector<SceneEdit>{{"--pixel-size", "1e-500"}});
  EXPECT_EQ(draft.scene.view.span.text(), "1.08e-497");
}

TEST(Decimal, TheLimitsAreNamed) {
  const auto withDigits = [](std::size_t count) {
    return "view.center = '0." + std::string(count, '7') + "+1i'";
  };
  const Scene longest = sceneOf(withDigits(2000));
  EXPECT_EQ(parseScene(formatScene(longest), "a", {}).finish().view, longest.view);
  EXPECT_THAT(errorOf([&] { sceneOf(withDigits(2001)); }), HasSubstr("2,000"));
  EXPECT_THAT(errorOf([] { sceneOf("view.span = '1e-31'"); }), HasSubstr("only escape-time goes deeper"));
  EXPECT_THAT(errorOf([] {
                sceneOf("animation.track = { target = 'view.span', keys = [{ time = 0, value = 1e-31 }] }");
              }),
              HasSubstr("out of range"));
  EXPECT_THAT(errorOf([] { sceneOf("mode = 'escape-time'\nview.span = '1e-1901'"); }), HasSubstr("1e-1900"));
  EXPECT_THAT(errorOf([] { sceneOf("view.center = '1e-99999999999'"); }), HasSubstr("exponent"));
}

TEST(DeepView, TheWheelHoldsThePointUnderTheHandAndComesBackToIt) {
  Scene scene = sceneOf(
      "mode = 'escape-time'\nview = { rotation = 20, span = 1e-20, center = '" + kPlace + "' }", {900, 600});
  const Scene start = scene;
  while (scene.view.span > Decimal::parse("1e-1000")) zoom(scene, {123, 456}, 1000);
  EXPECT_EQ(exactPlanePoint(scene, 123, 456), exactPlanePoint(start, 123, 456));
  const Scene before = scene;
  pan(scene, {30, -40});
  EXPECT_NEAR(placeOf(scene, before, {10, 10}).x, 40, 1e-9);
  EXPECT_NEAR(placeOf(scene, before, {10, 10}).y, -30, 1e-9);
  EXPECT_EQ(parseScene(formatScene(scene), "a", {}).finish().view, scene.view);
  scene = start;
  for (const double factor : {1e-20, 1e20}) zoom(scene, {123, 456}, factor);
  EXPECT_LT(std::abs((scene.view.center - start.view.center).inUnitsOf(start.view.span)), 1e-9);
}

TEST(DeepView, ADiveOfTwoKeysDoesNotShake) {
  const Scene scene = sceneOf(R"(mode = 'escape-time'
    animation.track = [
      { target = 'view.span', keys = [{ time = 0, value = 4 }, { time = 10, value = '1e-400' }] },
      { target = 'view.center', keys = [{ time = 0, value = -0.5 }, { time = 10, value = ')" +
                              kPlace + "' }] }]");
  EXPECT_EQ(parseScene(formatScene(scene), "a", {}).finish().animation, scene.animation);
  const DecimalComplex target = parseDecimalComplex(kPlace);
  EXPECT_EQ(stillAt(scene, 10).view.center, target);
  for (int frame = 0; frame < 280; ++frame) {
    const View view = stillAt(scene, frame / 30.0).view;
    EXPECT_LT(std::abs((target - view.center).inUnitsOf(view.span) - (target.rounded() + 0.5) / 4.0), 1e-6)
        << frame;
  }
}

TEST(DeepView, APanFarBelowADoublesRangeEasesLikeAnyOther) {
  const auto panOver = [](const std::string& unit) {
    const Scene scene =
        sceneOf("mode = 'escape-time'\nview.span = '1" + unit +
                "'\nanimation.track = { target = 'view.center', keys = [{ time = 0, value = 1 }, "
                "{ time = 2, value = '1+1" +
                unit + "' }, { time = 5, value = '1+4" + unit + "' }] }");
    return (stillAt(scene, 3).view.center - 1).inUnitsOf(scene.view.span).real();
  };
  EXPECT_NEAR(panOver("e-500"), panOver("e-1"), 1e-9);
}

TEST(DeepView, OnlyDigitsThatAreTracedSpoilACheckpoint) {
  Scene wanted = sceneOf("mode = 'escape-time'\nview.center = '" + kPlace + "'");
  Scene traced = wanted;
  traced.view.center = wanted.view.center.rounded();
  EXPECT_TRUE(keepsCounts(traced, wanted));
  traced.view.span = wanted.view.span = 1e-20;
  EXPECT_FALSE(keepsCounts(traced, wanted));
}

TEST(DeepView, TheLimitFollowsTheDepth) {
  EXPECT_EQ(iterationLimit(sceneOf(
                "mode = 'escape-time'\nview.span = '4e-500'\nescape_time.iterations_per_decade = 10")),
            6000);
  EXPECT_EQ(iterationLimit(sceneOf("view.span = 400\nescape_time.iterations_per_decade = 10")), 1000);
}

TEST(DeepView, AViewFinerThanItsArithmeticIsWarnedOf) {
  const auto warningOn = [](const std::string& text, Sight sight = Sight::kPicture) {
    const std::optional<Advice> advice =
        adviseOn(sceneOf("mode = 'escape-time'\nview.span = '1e-400'\n" + text), sight);
    return advice ? advice->text() : "";
  };
  EXPECT_EQ(warningOn("orbit.formula = 'w^3/3 + c^2'"), "");
  EXPECT_THAT(warningOn("orbit.formula = 'z*w + c'"), AllOf(HasSubstr("precision"), HasSubstr("view.span")));
  EXPECT_THAT(warningOn("sampling.precision = 'double'"), HasSubstr("sampling.precision = \"auto\""));
  EXPECT_THAT(warningOn("view.center = '1i'", Sight::kFlat), HasSubstr("max_iterations"));
  EXPECT_THAT(warningOn("view.center = 0.6", Sight::kFlat), testing::EndsWith("view.span = 1"));
}

}  // namespace
}  // namespace gb::test
