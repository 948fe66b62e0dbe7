#include "scene_io/locations/location.h"
#include "scene_io/pasted_scene.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

const std::string kCenter =
    "-1.768610493014677074503175653270226520239677907588665494837+0.001645580646883195878428603i";

void expectPlace(const SceneDraft& draft, const std::string& span, std::int64_t limit) {
  const Scene scene = draft.finish();
  EXPECT_EQ(scene.view.center.text(), kCenter);
  EXPECT_EQ(scene.view.span.text(), span);
  EXPECT_EQ(scene.escapeTime.maxIterations, limit);
  EXPECT_EQ(scene.mode, Mode::kEscapeTime);
  EXPECT_EQ(scene.escapeTime.coloring, Coloring::kCycle);
}

TEST(Locations, KallesFraktaler) {
  const std::string text =
      "Re: -1.768610493014677074503175653270\r\n226520239677907588665494837\r\nIm: 0.001645580646883195878428603\r\n"
      "Zoom: 1.6E500\r\nIterations: 12000\r\nRotate: 30\r\nPower: 2\r\nFractalType: 0\r\nColors: 1,2,3,\r\n";
  const SceneDraft draft = parseLocationFile("\xef\xbb\xbf" + text, "a.KFR");
  expectPlace(draft, "2.5e-500", 12000);
  EXPECT_THAT(draft.warnings(), testing::ElementsAre(HasSubstr("left out: 'Rotate', 'Colors'")));
  expectPlace(parsePasted(text, {}, {}), "2.5e-500", 12000);
}

TEST(Locations, Fractint) {
  const std::string text = R"(comment { by type=julia }
First { ; A caf)"
                           "\xe9"
                           R"( {
  reset=2004 type=mandel params=0/0 float=y
  center-mag=-1.76861049301467707450317565327\
    0226520239677907588665494837/+0.001645580646883195878428603/4e+040/1/15
  maxiter=5000 colors=000<30>zzz }
frm:Own { z = 0: z = z*z + pixel }
Second
{ type=MandelFP corners=-2/1/-1.25/0.75 }
Third { type=lambda })"
                           "\x1a";
  const SceneDraft first = parseLocationFile(text, "a.par");
  expectPlace(first, "5e-41", 5000);
  EXPECT_THAT(first.warnings(),
              testing::ElementsAre(HasSubstr("left out: the rotation of center-mag, 'colors'")));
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
  EXPECT_THAT(draft.warnings(), testing::ElementsAre(HasSubstr("left out: 'defaultpalette', 'text'")));
}

TEST(Locations, AnythingElseIsRefusedWithItsCause) {
  const std::string place = "Re: 0\nIm: 0\nZoom: 1\n";
  for (const auto& [name, text, cause] : std::vector<std::array<std::string, 3>>{
           {"a.kfr", place + "FractalType: 1", "Burning Ship"},
           {"a.kfr", place + "Power: 3", "power '3'"},
           {"a.kfr", place + "Iterations: 1e10", "a.kfr:4: Iterations: 10000000000 is out of range"},
           {"a.kfr", "Re: 0\nIm: 0", "Zoom"},
           {"a.kfr", place + "Zoom: 0", "above 0"},
           {"a.kfr", place + "Zoom: 1e5000", "1e-1900"},
           {"a.kfr", place + "Re: 0,5", "decimals"},
           {"a.kfr", place + "Re: 0." + std::string(2001, '3'), "2,000"},
           {"a.par", "a { type=mandel", "closing brace"},
           {"a.par", "a { center-mag=1/2 }", "x/y/magnification"},
           {"a.par", "a { corners=0/1/1/1 }", "the same"},
           {"a.par", "hello", "Fractint"},
           {"a.xpf", "(formula 'newton)", "newton"},
           {"a.xpf", "(formula 'mandel)(julia #t)", "Julia"},
           {"a.xpf", "\n(view 0 0 1", "a.xpf:2: this bracket"},
           {"a.xpf", "(view 0 0 1 nan)", "not a number"}})
    EXPECT_THAT(errorOf([&, &name = name, &text = text] {
                  static_cast<void>(parseLocationFile(text, name).finish());
                }),
                HasSubstr(cause));
}

}  // namespace
}  // namespace gb::test
