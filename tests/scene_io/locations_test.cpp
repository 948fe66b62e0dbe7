#include "scene_io/locations/location.h"
#include "scene_io/pasted_scene.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

const std::string kCenter =
    "-1.768610493014677074503175653270226520239677907588665494837+0.001645580646883195878428603i";

Scene placeOf(const std::string& name, const std::string& text) {
  const SceneDraft draft = parseLocationFile(text, name);
  EXPECT_THAT(draft.warnings(), testing::IsEmpty()) << text;
  return draft.finish();
}

void expectPlace(const SceneDraft& draft, const std::string& span, std::int64_t limit,
                 Coloring coloring = Coloring::kCycle) {
  const Scene scene = draft.finish();
  EXPECT_EQ(scene.view.center.text(), kCenter);
  EXPECT_EQ(scene.view.span.text(), span);
  EXPECT_EQ(scene.escapeTime.maxIterations, limit);
  EXPECT_EQ(scene.mode, Mode::kEscapeTime);
  EXPECT_EQ(scene.escapeTime.coloring, coloring);
}

TEST(Locations, KallesFraktaler) {
  const std::string text =
      "Re: -1.768610493014677074503175653270\r\n226520239677907588665494837\r\nIm: 0.001645580646883195878428603\r\n"
      "Zoom: 1.6E500\r\nIterations: 12000\r\nStretchAmount: 1\r\nPower: 2\r\nFractalType: 0\r\nColors: 1,2,3,\r\n";
  const SceneDraft draft = parseLocationFile("\xef\xbb\xbf" + text, "a.KFR");
  expectPlace(draft, "2.5e-500", 12000);
  EXPECT_THAT(draft.warnings(), testing::ElementsAre(HasSubstr("left out: the stretch")));
  expectPlace(parsePasted(text, {}, {}), "2.5e-500", 12000);
}

TEST(Locations, Fractint) {
  const std::string text = R"(comment { by type=julia }
First { ; A caf)"
                           "\xe9"
                           R"( {
  reset=2004 type=mandel params=0/0 float=y
  center-mag=-1.76861049301467707450317565327\
    0226520239677907588665494837/+0.001645580646883195878428603/4e+040/1/15/4
  maxiter=5000 colors=000<30>zzz }
frm:Own { z = 0: z = z*z + pixel }
Second
{ type=MandelFP corners=-2/1/-1.25/0.75 }
Third { type=lambda })"
                           "\x1a";
  const SceneDraft first = parseLocationFile(text, "a.par");
  expectPlace(first, "5e-41", 5000, Coloring::kIndex);
  EXPECT_THAT(first.warnings(), testing::ElementsAre(HasSubstr("left out: the skew")));
  const SceneDraft second = parseLocationFile(text, "a.par", "second");
  EXPECT_EQ(second.scene.view, (View{Complex(-0.5, -0.25), 2}));
  EXPECT_THAT(second.warnings(), testing::IsEmpty());
  EXPECT_THAT(errorOf([&] { parseLocationFile(text, "a.par", "third"); }),
              AllOf(HasSubstr("a.par:10"), HasSubstr("lambda")));
  EXPECT_THAT(errorOf([&] { parseLocationFile(text, "a.par", "x"); }),
              HasSubstr("'First', 'Second', 'Third'"));
}

TEST(Locations, Xaos) {
  const SceneDraft draft = parseLocationFile(R"(;Position file (view 1 2 3 4)
(initstate)(defaultpalette 0)
(formula 'mandel) (text "a ) \" b") (julia #f)
(maxiter 900)
(view -1.768610493014677074503175653270226520239677907588665494837
  0.001645580646883195878428603 3E-15 2E-15))",
                                             "a.xpf");
  expectPlace(draft, "2e-15", 900);
  EXPECT_THAT(draft.warnings(), testing::IsEmpty());
}

// Each is the point at the picture's top left corner, by that program's own mapping.
TEST(Locations, TurnAndMirrorAsTheirProgramsDo) {
  const std::string kalles = "Re: 1\nIm: 2\nZoom: 2\n";
  const std::string fraktaler = "location = { real = '1', imag = '2', zoom = '2' }\n";
  for (const auto& [name, text, fromCenter] : std::vector<std::tuple<std::string, std::string, Complex>>{
           {"a.kfr", kalles, {-1, -1}},
           {"a.kfr", kalles + "ImagPointsUp: 1", {-1, 1}},
           {"a.kfr", kalles + "RotateAngle: 90", {1, -1}},
           {"a.kfr", kalles + "RotateAngle: 90\nImagPointsUp: 1", {1, 1}},
           {"a.f3.toml", fraktaler + "transform.rotate = 90", {-1, -1}},
           {"a.f3.toml", fraktaler + "transform = { rotate = 90, reflect = true }", {-1, 1}},
           {"a.xpf", "(view 1 2 2 2)(angle 90)", {-1, 1}},
           {"a.par", "a { center-mag=1/2/1/1/90 }", {1, 1}},
           {"a.par", "a { center-mag=1/2/1/-1 }", {1, 1}},
           {"a.par", "a { corners=2/0/1/3 }", {1, 1}},
           {"a.par", "a { corners=0/2/3/1/2/1 }", {-1, -1}}}) {
    Scene scene = placeOf(name, text);
    scene.image = {100, 100};
    EXPECT_LT(std::abs(planePoint(scene, 0, 0) - Complex(1, 2) - fromCenter), 1e-12) << text;
  }
}

TEST(Locations, AFrameKeepsItsProportions) {
  EXPECT_EQ(placeOf("a.par", "a { corners=0/4/0/1 }").image, (ImageSize{1920, 480}));
  const Scene tall = placeOf("a.par", "a { corners=0/1/0/2 }");
  EXPECT_EQ(tall.image, (ImageSize{540, 1080}));
  EXPECT_EQ(tall.view.span, 1);
  EXPECT_EQ(placeOf("a.xpf", "(view 0 0 16 1)").view.span, 9);
}

TEST(Locations, HaveTheirOwnFractalAndLimit) {
  for (const auto& [name, text, orbit, limit] :
       std::vector<std::tuple<std::string, std::string, std::string, int>>{
           {"a.par", "notes { }\na { type=mandel }", "z^2 + c from 0", 150},
           {"a.par", "a { type=mandel params=0.5/-1 maxiter=2147483647 }", "z^2 + c from c + (0.5-1i)",
            kMostIterations},
           {"a.par", "a { type=manzpower params=0/0/-2/0 }", "z^(-2) + c from c", 150},
           {"a.par", "a { type=julzpower params=1/0/3/0 }", "z^3 + k from c", 150},
           {"a.xpf", "(initstate)(formula 'mandel4)(plane 1)", "z^4 + 1/c from 0", 170},
           {"a.xpf", "(formula 'mandel)(plane 3)(julia #t)", "z^2 + k from c/2 - c^2/4", 1000},
           {"a.kfr", "Re: 0." + std::string(3000, '3') + "\nIm: 0\nZoom: 1\nPower: 5", "z^5 + c from 0",
            1000},
           {"a.kfr", "FractalType: 0\nUseHybridFormula: 1\nHybridFormula: 0/1|0,0,0,0,7,1,0;0,0,0,0,0,0,0;0",
            "z^7 + c from 0", 1000},
           {"a.f3.toml", "program = 'fraktaler-3'\n[[formula]]\npower = 3", "z^3 + c from 0", 1024}}) {
    const Scene scene = placeOf(name, text);
    EXPECT_EQ(scene.orbit.formula.text() + " from " + scene.orbit.start.text(), orbit);
    EXPECT_EQ(scene.escapeTime.maxIterations, limit) << text;
  }
  EXPECT_EQ(placeOf("a.par", "a { type=julia }").coefficients.at("k"), Complex(0.3, 0.6));
  EXPECT_EQ(placeOf("a.kfr", "Re: 0\nIm: 0\nZoom: 1").orbit.escapeRadius, 10'000);
}

TEST(Locations, FractintsColoursMayEndInBackticks) {
  const std::string text = "a { center-mag=0/0/1 inside=3 colors=000<2>z00\\\n```\n}\nb { type=julia }";
  for (const Scene& scene :
       {placeOf("a.par", text), parsePasted("```\n" + text + "\n```", {}, {}).finish()}) {
    EXPECT_THAT(std::span(scene.tone.palette.colors).first(5),
                testing::ElementsAre(Color{}, Color{85}, Color{170}, Color{255}, Color{150, 150, 150}));
    EXPECT_EQ(scene.escapeTime.inside, Color{255});
    // Fractint starts a step later.
    EXPECT_EQ(scene.escapeTime.offset, -1);
  }
  EXPECT_THAT(parseLocationFile("a { type=mandel colors=000<300>zzz }", "a.par").warnings(),
              testing::ElementsAre(HasSubstr("damaged")));
}

TEST(Locations, AnythingElseIsRefusedWithItsCause) {
  const std::string place = "Re: 0\nIm: 0\nZoom: 1\n";
  for (const auto& [name, text, cause] : std::vector<std::array<std::string, 3>>{
           {"a.kfr", place + "FractalType: 1", "Burning Ship"},
           {"a.kfr", place + "UseHybridFormula: 1\nHybridFormula: 0/1|1,1,0,0,2,1,0;0,0,0,0,0,0,0;0",
            "hybrid"},
           {"a.kfr", place + "Iterations: 0.5", "a.kfr:4: Iterations: '0.5' is not a whole number"},
           {"a.f3.toml", "program = 'fraktaler-3'\n[[formula]]\nabs_x = true", "abs_x"},
           {"a.f3.toml", "program = 'fraktaler-3'\nformula.name = 'Burning Ship'", "Burning Ship"},
           {"a.par", "a { type=formula formulaname=b }", "own formula language"},
           {"a.kfr", "Re: 0\nIm: 0", "Zoom"},
           {"a.kfr", place + "Zoom: 0", "above 0"},
           {"a.kfr", place + "Zoom: 1e5000", "1e-1900"},
           {"a.kfr", place + "Re: 0,5", "decimals"},
           {"a.par", "a { type=mandel", "closing brace"},
           {"a.par", "a { center-mag=1/2 }", "x/y/magnification"},
           {"a.par", "a { corners=0/1/1/1 }", "the same"},
           {"a.par", "hello", "Fractint"},
           {"a.xpf", "(formula 'newton)", "newton"},
           {"a.xpf", "(formula 'mandel)(plane 7)", "planes"},
           {"a.xpf", "\n(view 0 0 1", "a.xpf:2: this bracket"},
           {"a.xpf", "(view 0 0 1 nan)", "not a number"}})
    EXPECT_THAT(errorOf([&, &name = name, &text = text] {
                  static_cast<void>(parseLocationFile(text, name).finish());
                }),
                HasSubstr(cause));
}

}  // namespace
}  // namespace gb::test
