// Input as it comes from forums, chats and other programs.
#include "scene_io/palette_file.h"
#include "scene_io/pasted_scene.h"
#include "scene_io/scene_edits.h"
#include "scene_io/scene_file.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

std::string rampOf(int colors) {
  std::string text;
  for (int index = 0; index < colors; ++index) text += std::to_string(index % 256) + " 0 7\r\n";
  return text;
}

TEST(PaletteFile, ReadsFractintAndGimp) {
  const std::vector<Color> colors{{0, 1, 2}, {255, 128, 64}};
  for (const char* text :
       {"  0   1   2  first, by caf\xe9\r\n255 128 64\r\n\x1a", "0 1 2\n256 128 64\x1a junk",
        "GIMP Palette\nName: Two\nColumns: 2\n#\n  0   1   2\tUntitled\n255 128  64\t#ff8040\n",
        "GIMP Palette\nChannels: RGBA\n#\n0 1 2 0 Clear\n255 128 64 255\n",
        "```\n0\u00a01 2\n255 128 64\n```"})
    EXPECT_EQ(parsePaletteFile(text).colors, colors) << text;
  EXPECT_THAT(errorOf([] { parsePaletteFile("0 0 0\n1 2 257\n"); }),
              AllOf(HasSubstr("line 2"), HasSubstr("0 to 255")));
  EXPECT_THAT(errorOf([] { parsePaletteFile("GIMP Palette\n"); }), HasSubstr("no colours"));
  EXPECT_THAT(errorOf([] { loadPalette("sky.ggr", {}); }), HasSubstr("a GIMP gradient"));
}

TEST(PaletteFile, NotesAfterAMapsColoursAreNoneButALongMapIsWhole) {
  for (const char* notes : {"Made in 1994\n", "12 10 94 second draft\n", "\n1 2 3\nwere changed\n"})
    EXPECT_EQ(parsePaletteFile(rampOf(256) + notes).colors, parsePaletteFile(rampOf(256)).colors) << notes;
  EXPECT_EQ(parsePaletteFile(rampOf(257)).colors.size(), 257);
  EXPECT_EQ(parsePaletteFile(rampOf(1024)).colors.size(), 1024);
  EXPECT_EQ(parsePaletteFile("GIMP Palette\n" + rampOf(256) + "1 2 3 Last\n").colors.size(), 257);
}

TEST(PastedScene, LosesItsFenceAndItsTypography) {
  const Scene clean = sceneOf("title = 'a\u00a0b'\n[view]\ncenter = -0.5");
  for (const char* text :
       {"Try this one:\n```toml\ntitle = 'a\u00a0b'\n[view]\ncenter = -0.5\n```\nIt's nice.",
        "title\u00a0=\u00a0'a\u00a0b'\n\u00a0\u00a0[view]\u200b\ncenter = −0.5\n```\n"})
    EXPECT_EQ(sceneOf(text), clean) << text;
  EXPECT_THAT(errorOf([] { sceneOf("Look:\n```\nspam = 1\n```"); }), HasSubstr("test.toml:3: spam"));
  EXPECT_EQ(parseSceneFile("```\nFrame 30 A png true\nFractal\u00a0Mandelbrot −1 0 1 50\n```", "a.exp")
                .draft.scene.view.center,
            -1.0);
}

TEST(PastedScene, MayBeOnlyAPlaceAFormulaOrAPalette) {
  const Scene present = sceneOf("title = 'kept'");
  const auto pasted = [&](const char* text) { return parsePasted(text, present, {}).scene; };
  EXPECT_EQ(pasted("Re = 0.3, Im = 0.5").view.center, Complex(0.3, 0.5));
  EXPECT_EQ(pasted("-0.75+0.1i\n").view.center, Complex(-0.75, 0.1));
  EXPECT_EQ(pasted("z = z^3 + c").orbit.formula.text(), "z = z^3 + c");
  EXPECT_EQ(pasted("0 0 0\n9 9 9").tone.palette.colors.size(), 2);
  EXPECT_EQ(pasted("0.3 0.5").title, "kept");
  EXPECT_EQ(pasted("view.span = 2").title, "");
  EXPECT_THAT(errorOf([&] { pasted("hello"); }), HasSubstr("holds no scene"));
}

TEST(PastedScene, TakesAPairWhereverAComplexValueGoes) {
  const Scene scene = sceneOf(R"(view.center = [0.3, -0.5]
    coefficients.k = '0.3 -0.5'
    animation.track = { target = 'view.center', keys = [{ time = 0, value = [0.3, -0.5] }] })");
  EXPECT_EQ(scene.view.center, Complex(0.3, -0.5));
  EXPECT_EQ(scene.coefficients.at("k"), Complex(0.3, -0.5));
  EXPECT_EQ(scene.animation.tracks.at(0).keyframes.at(0).value[1], -0.5);
}

TEST(Doubts, AreOnlyOfWhatLooksLikeSomethingElse) {
  const auto warnings = [](std::vector<SceneEdit> edits) {
    SceneDraft draft;
    applyEdits(draft, edits);
    return draft.warnings();
  };
  EXPECT_THAT(warnings({{"--center", "-0.75/0.1"}}), testing::ElementsAre(HasSubstr("-0.75+0.1i")));
  EXPECT_THAT(warnings({{"--iterations", "2,500"}}), testing::ElementsAre(HasSubstr("2500")));
  EXPECT_THAT(warnings({{"--center", "-0.75/0.1"}, {"--center", "1/3"}, {"--set", "coefficients.k=0.5/3"}}),
              testing::IsEmpty());
  for (const char* limits : {"500,100", "50,500,200", "5000,500,50"})
    EXPECT_THAT(warnings({{"--iterations", limits}}), testing::IsEmpty()) << limits;
  EXPECT_THAT(
      parseScene("[[animation.track]]\ntarget = 'view.center'\nkeys = [{ time = 0, value = '0.3/0.5' }]",
                 "a.toml", {})
          .warnings(),
      testing::ElementsAre(HasSubstr("a.toml:3")));
}

}  // namespace
}  // namespace gb::test
