#include "advice/advice.h"

#include "advice/flatness.h"
#include "animation/stills.h"
#include "scene_io/scene_file.h"
#include "still/completion.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

std::optional<Advice> adviceAfterRendering(const Scene& scene) {
  const std::unique_ptr<Session> session = finished(cpu(), {scene});
  StillWriter writer(session->checkpoint(), scene, 1);
  writer.picture();
  return adviseOn(scene, writer.sight());
}

std::string adviceText(const Scene& scene) {
  const std::optional<Advice> advice = adviceAfterRendering(scene);
  return advice ? advice->text() : "";
}

TEST(Advice, NamesTheCauseAndItsFixBringsAPicture) {
  const std::string escapeTime = "mode = 'escape-time'\n";
  for (
      const auto& [text, words] : TextPairs{
          {"orbit.formula = 'c*z*(1-z)'",
           "0 is a fixed point of the formula, so no orbit leaves its start. Try orbit.start = \"0.5\""},
          {"orbit.formula = 'c*sin(z)'", "orbit.start = \"1.570796\""},
          {escapeTime + "orbit.formula = 'z^3 + 0.4'", "nothing uses c"},
          {escapeTime + "orbit.formula = 'z^2 + 1/z + c'", "no finite value"},
          {"orbit.formula = 'z^2 + 0.1*c'", "long orbits reach the edge of sampling.region"},
          {"orbit.formula = 'z^2 + 0.5*c'", "long orbits reach the edge of sampling.region"},
          {"orbit.formula = 'z^2 + c + 10'", "sampling.region"},
          {escapeTime + "view = { center = -2, span = 1e-22 }\nsampling.precision = 'double'",
           "double precision"},
          {escapeTime + "view = { center = -2, span = 1e-8 }\nsampling.precision = 'single'",
           "single precision"},
          {escapeTime + "view.span = 0.01", "no point in view escapes"},
          {escapeTime +
               "view = { center = '-0.7436438870+0.1318259042i', span = 1e-7 }\nescape_time.max_iterations = 100",
           "escape_time.max_iterations"},
          {escapeTime + "view = { center = 2, span = 1 }\nescape_time.coloring = 'binary'",
           "escape_time.coloring"},
          {escapeTime + "view = { center = 2, span = 1 }\nescape_time.max_iterations = 1e7", "tone.curve"},
          {escapeTime + "view = { center = 0, span = 1e-20 }", "view.span"},
          {escapeTime + "view = { center = 0.5, span = 1e-20 }", "view.span"},
          {escapeTime + "orbit = { formula = 'z - (z^3-1)/(3*z^2)', start = 'c' }", "orbit.converge"},
          {escapeTime + "orbit.formula = '((z^2+c-1)/(2*z+c-2))^2'", "orbit.converge"},
          {escapeTime +
               "orbit.formula = '1.5*sin(re(z^2+c)/1.5)+i*im(z^2+c)'\nview = { center = '-0.153+2.163i', span = 1 }",
           "orbit.escape_radius"},
          {"", "the sampled square, which each orbit's first point draws. Try orbit.skip = 1"},
          {"view.center = 30", "no orbit passes through the view"},
          {"view.span = 1e4", "too small"},
          {"orbit.skip = 5000", "orbit.skip"},
          {"channel = { min_iterations = 99990, max_iterations = 100000 }", "min_iterations"},
          {"channel.gain = 0", "gain"},
          {"channel.white_level = 1e20", "white_level"},
          {"tone.exposure = -40", "tone.exposure"},
          {"tone.palette = ['red']", "tone.palette"}}) {
    Scene scene = sceneOf(text);
    const Advice advice = adviceAfterRendering(scene).value_or(Advice{});
    EXPECT_THAT(advice.text(), HasSubstr(words)) << text;
    advice.applyTo(scene);
    EXPECT_THAT(adviceText(scene), testing::Not(HasSubstr("the picture is"))) << text;
  }
}

TEST(Advice, AZoomThatIsBlankAfterAFewSamplesMayOnlyNeedMore) {
  Scene scene = presetScene("zoom");
  scene.image = {64, 48};
  scene.sampling.samples = 1000;
  EXPECT_THAT(adviceText(scene), HasSubstr("too few samples"));
}

TEST(Advice, SpeaksOfPrecisionForDensitiesCloserThanTheyAreTrue) {
  Scene scene = sceneOf("view = { center = '-0.7+0.4i', span = 9e-11 }");
  const Advice advice = adviseOn(scene, Sight::kPicture).value_or(Advice{});
  EXPECT_THAT(advice.text(), HasSubstr("precision"));
  advice.applyTo(scene);
  EXPECT_EQ(scene.view.span.rounded(), 1e-10);
  EXPECT_FALSE(adviseOn(scene, Sight::kPicture).has_value());
}

TEST(Advice, TheRegionThatItGivesHoldsTheSet) {
  Scene scene = sceneOf("orbit.formula = 'z^2 + 0.1*c'");
  adviceAfterRendering(scene).value_or(Advice{}).applyTo(scene);
  const auto [least, greatest] = scene.sampling.region;
  EXPECT_TRUE(least.real() <= -20 && least.real() > -30 && greatest.real() >= 4.8 && greatest.real() < 12);
  EXPECT_TRUE(greatest.imag() >= 11.3 && greatest.imag() < 20 && least.imag() == -greatest.imag());
  EXPECT_EQ(adviceText(scene), "");
}

TEST(Advice, NoPresetAndNoOrdinarySceneGetsAny) {
  for (const std::string& name : presetNames()) {
    Scene scene = stillAt(presetScene(name), 0);
    scene.image = {64, 48};
    scene.sampling.samples = 400'000;
    EXPECT_EQ(adviceText(scene), "") << name;
  }
  for (const char* text :
       {"", "orbit.formula = 'w^2 + c'", "orbit.formula = 'z^8 + c'", "orbit.escape_radius = 100",
        "mode = 'anti-buddhabrot'", "sampling.region = [-1, 0, 0, 1]", "channel.max_iterations = 3",
        "orbit = { formula = 'z^2 - 1', start = 'c' }", "channel = [{ gain = 0 }, {}]",
        "mode = 'escape-time'\nview = { center = 'i', span = 1e-13 }"})
    EXPECT_EQ(adviceText(sceneOf(text, {48, 48})), "") << text;
}

TEST(Flatness, AFewDotsAreNoPicture) {
  Grid grid({32, 32}, 2);
  std::ranges::fill(grid.layer(1).last(4), 1.0F);
  EXPECT_TRUE(isFlat(grid));
  grid.layer(1)[40] = 1;
  EXPECT_FALSE(isFlat(grid));
}

}  // namespace
}  // namespace gb::test
