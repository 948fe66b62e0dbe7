#include "base/text.h"
#include "scene_io/exp_script.h"
#include "scene_io/scene_text.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

Scene read(const std::string& text) { return parseScene(text, "a.toml", {}).finish(); }

Scene edited(Scene scene, const std::string& key, const std::string& value) {
  SceneDraft draft{.scene = std::move(scene)};
  draft.set(key, value, {.file = "--set"});
  return draft.finish();
}

std::string fileText(const std::string& path) { return readSmallFile(Path(GB_SOURCE_DIR) / path); }

// Later releases may print more keys.
void expectEveryLineOf(const std::string& stored, const std::string& printed) {
  const std::vector<std::string_view> lines = split(printed, '\n');
  auto next = lines.begin();
  for (const std::string_view line : split(stored, '\n')) {
    next = std::find(next, lines.end(), line);
    ASSERT_NE(next++, lines.end()) << line;
  }
}

TEST(SceneFile, TheDefaultsAndStoredScenesOfFormatOneNeverChange) {
  expectEveryLineOf(fileText("tests/data/defaults.toml"), formatScene(Scene{}));
  for (const char* path : {"tests/data/format-1.toml", "tests/data/format-1-animated.toml"})
    expectEveryLineOf(fileText(path), formatScene(read(fileText(path))));
}

TEST(SceneFile, ACodePageMattersOnlyOutsideComments) {
  EXPECT_EQ(parseSceneFile("# caf\xe9\r\nview.span = 3", "a.toml").draft.finish().view.span, 3);
  EXPECT_THAT(errorOf([] { parseSceneFile("title = 'caf\xe9'", "a.toml"); }), HasSubstr("Windows-1252"));
}

TEST(SceneFile, EveryPresetPrintsAndReadsBackTheSame) {
  ASSERT_THAT(presetNames(), testing::Contains("green"));
  for (const std::string& name : presetNames()) {
    const std::string text = formatScene(presetScene(name));
    EXPECT_EQ(formatScene(read(text)), text) << name;
  }
}

TEST(SceneFile, AMistakeNamesTheFileTheLineAndTheKey) {
  for (const auto& [text, message] : TextPairs{
           {"\n[tone]\ngama = 2", "a.toml:3: tone.gama: unknown key; did you mean 'tone.gamma'?"},
           {"[view]\nsamples = 2", "a.toml:2: view.samples: unknown key; did you mean 'sampling.samples'?"},
           {"[[channels]]\ngain = 2", "a.toml:1: channels: unknown key; did you mean 'channel'?"},
           {"[[channel]]\n[[channel]]\ncolour = 'red'",
            "a.toml:3: channel.1.colour: unknown key; did you mean 'channel.1.color'?"},
           {"[image]\nwidth = 65537",
            "a.toml:2: image.width: 65537 is out of range; the limits are 1 and 65536"},
           {"[view]\nspan = 0", "a.toml:2: view.span: 0 is out of range"},
           {"[view]\nspan = nan", "a.toml:2: view.span: 'nan' is not a number"},
           {"[view]\nspan = [1]", "a.toml:2: view.span: expected one value, not a list"},
           {"[view]\nspan = 0,5", "write decimals as 0.5"},
           {"[view]\ncenter = 1+2i", "needs quotes, as in \"1+2i\""},
           {"view = 3", "a.toml:1: view: expected a table"},
           {"mode = 'budhabrot'", "did you mean 'buddhabrot'?"},
           {"\n\norbit.formula = 'z^2 + k'", "a.toml:3: orbit.formula: the coefficient 'k' has no value"},
           {"[coefficients]\nc = 1", "a.toml:2: coefficients.c: 'c' already has a meaning"},
           {"[[channel]]\nmin_iterations = 2000", "a.toml:2: channel.0.min_iterations: 2000 is above"},
           {"channel = [{}, {}, {}, {}, {}, {}, {}, {}, {}]", "the limit is 8"},
           {"sampling.region = [2, 0, 1, 1]", "a.toml:1: sampling.region: the region is empty"},
           {"escape_time.stops = [\n{ iterations = 1, colour = 'red' }]",
            "a.toml:2: escape_time.stops: unknown key 'colour'"},
           {"mode = 'anti-buddhabrot'\nspectrum.by = 'step'",
            "a.toml:2: spectrum.by: escape, step and progress are for orbits that escape"},
           {"spectrum = { by = 'turn', range = [1, 1] }",
            "a.toml:1: spectrum.range: its two ends must differ"},
           {"image = { width = 20000, supersample = 4 }",
            "a.toml:1: image.supersample: this counts 80000x4320 pixels"},
           {"aardvark = 1\nformat = 2", "a.toml:2: format: format 2 needs a newer greenbrot"},
           {"tone.palette = 'missing.map'", "a.toml:1: tone.palette: there is no palette file"},
           {"x = " + std::string(100'000, '['), "limit of 64"}}) {
    EXPECT_THAT(errorOf([&source = text] { read(source); }), HasSubstr(message));
  }
  std::string dotted;
  for (int part = 0; part < 500'000; ++part) dotted += "a.";
  EXPECT_THAT(errorOf([&] { read("[" + dotted + "a]"); }), HasSubstr("limit of 64"));
}

TEST(SceneFile, NamesMayBeInAnyCaseAndChannelsGetTheirDefaultColours) {
  const Scene scene =
      read("mode = 'Anti_Buddhabrot'\nchannel = [{}, { color = 'GOLD' }, {}]\ntone.palette = 'HOT'");
  EXPECT_EQ(scene.mode, Mode::kAntiBuddhabrot);
  EXPECT_EQ(scene.tone.palette.name, "hot");
  EXPECT_EQ(formatColor(channelColor(scene, 0)) + formatColor(channelColor(scene, 1)) +
                formatColor(channelColor(scene, 2)),
            "#ff0000#ffd700#0000ff");
  EXPECT_EQ(channelColor(Scene{}, 0), kWhite);
}

TEST(Set, TakesEveryKeysPrintedValueAndAnEmptyOneRestoresTheDefault) {
  const Scene stored = read(fileText("tests/data/format-1-animated.toml"));
  SceneDraft draft;
  for (std::size_t channel = 0; channel < stored.channels.size(); ++channel) {
    for (const Parameter& parameter : parameters())
      draft.set(parameter.keyFor(channel), formatValue(stored, parameter, channel), {});
  }
  EXPECT_EQ(draft.finish(), stored);
  draft.set("channel", "", {});
  for (const Parameter& parameter : parameters()) draft.set(parameter.keyFor(0), "", {});
  EXPECT_EQ(draft.finish(), Scene{});
}

TEST(Set, StringsNeedNoQuotesAndTablesAreReplaced) {
  EXPECT_EQ(edited({}, "title", "[draft] {} %s \"x\"").title, "[draft] {} %s \"x\"");
  EXPECT_EQ(edited({}, "sampling.region", "-1,0,1,2").sampling.region.greatest, Complex(1, 2));
  EXPECT_EQ(edited({}, "tone.palette", "#000,red").tone.palette.colors.size(), 2);
  EXPECT_EQ(edited({}, "view.tilt", "{ zr_cr = 40 }").view.tilt.zrCr, 40);
  EXPECT_EQ(edited({}, "channel.1.coefficients.p", "2i").channels.at(1).coefficients.at("p"), Complex(0, 2));
  EXPECT_EQ(errorOf([] { edited({}, "view.spam", "1"); }),
            "--set: view.spam: unknown key; did you mean 'view.span'?");
}

TEST(Script, ABuddhabrotIsGreyUprightAndSampledOverItsSquare) {
  for (const char* text :
       {"# one\nFrame\t300\tThe Buddhabrot\tgif\ttrue\nFractal\tBuddhabrot\t-0.5\t0\t1.5\t200\t50000\n",
        "  FRACTAL buddhabrot -0.5 0 1.5 200 5e4\n\n\t# two\n\tframe  300  The Buddhabrot  GIF  TRUE  "}) {
    const Script script = parseScript(text, "a.exp");
    EXPECT_EQ(script.imageExtension, ".gif");
    EXPECT_EQ(script.draft.finish(), read(R"(title = 'The Buddhabrot'
      image = { width = 300, height = 300 }
      view = { center = -0.5, span = 3, rotation = 90 }
      sampling = { method = 'uniform', region = [-2, -1.5, 1, 1.5], samples = 50000 }
      channel.max_iterations = 200
      tone = { curve = 'linear', white = 100 })"));
  }
}

TEST(Script, AMandelbrotIsEscapeTimeAndMistakesNameTheirLine) {
  const std::string frame = "Frame 100 M png false\n";
  EXPECT_EQ(
      parseScript(frame + "Fractal Mandelbrot 0 1 0.25 77", "a.exp").draft.finish(),
      read(
          "title = 'M'\nmode = 'escape-time'\nimage = { width = 100, height = 100 }\nview = { center = 'i', span = 0.5 }\nescape_time.max_iterations = 77"));
  const auto mistake = [](const std::string& text) { return errorOf([&] { parseScript(text, "a.exp"); }); };
  EXPECT_THAT(mistake(frame + "Fractal Mandelbrot 0 0 1,5 77"),
              AllOf(HasSubstr("a.exp:2: view.span"), HasSubstr("comma")));
  EXPECT_THAT(mistake(frame + "Fractal Buddhabrot 0 0 1 77"),
              AllOf(HasSubstr("a.exp:2"), HasSubstr("sample count")));
  EXPECT_THAT(mistake("Frame 100 M ../../x.sh true"), HasSubstr("image type"));
  EXPECT_THAT(mistake(frame), HasSubstr("no Fractal line"));
}

TEST(Docs, TheReferencePageListsEveryKeyWithItsDefaultAndHelp) {
  const std::string page = fileText("docs/scenes.md");
  for (const Parameter& parameter : parameters()) {
    const std::string key =
        parameter.perChannel() ? "channel.N." + std::string(parameter.name()) : std::string(parameter.path);
    EXPECT_THAT(page, HasSubstr("| `" + key + "` | `" + formatValue(Scene{}, parameter, 0) + "` | " +
                                std::string(parameter.help)));
  }
}

}  // namespace
}  // namespace gb::test
