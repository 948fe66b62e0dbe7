#include <set>

#include "animation/stills.h"
#include "develop/escape_colors.h"
#include "film/grid.h"
#include "image_io/plain_images.h"
#include "image_io/png_rows.h"
#include "scene/looks.h"
#include "scene_io/scene_text.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

using testing::ElementsAre;

// `density` takes a layer and a place, in shares of the sides. A white of 1 in each counted pixel is fixed.
template <class Density>
Picture finishedOf(const std::string& settings, ImageSize size, const Density& density,
                   unsigned threads = 2) {
  Scene scene = sceneOf(settings, size);
  for (Channel& channel : scene.channels) channel.whiteLevel = std::pow(countedPixelSize(scene), -2);
  const ImageSize counted = countedSize(scene);
  Grid grid(counted, layerCountOf(scene));
  for (std::size_t index = 0; index < grid.values().size(); ++index) {
    const std::size_t row = index / counted.columns() % counted.rows();
    grid.values()[index] = static_cast<float>(
        density(index / counted.pixels(),
                (static_cast<double>(index % counted.columns()) + 0.5) / static_cast<double>(counted.width),
                (static_cast<double>(row) + 0.5) / static_cast<double>(counted.height)));
  }
  return hasSpectrum(scene) ? develop(scene, withSum(grid, 1), threads) : develop(scene, grid, threads);
}

std::array<double, 3> colorAt(const Picture& picture, std::size_t column, std::size_t row = 0) {
  const std::span<const std::uint16_t> pixel = picture.row(row).subspan(3 * column);
  return {pixel[0] / 65535.0, pixel[1] / 65535.0, pixel[2] / 65535.0};
}

double doubling(std::size_t /*layer*/, double x, double /*y*/) { return std::exp2(10 * x - 6); }

TEST(Finish, LightRollsOffToWhiteWithItsHueAndNoFlatPatch) {
  const Picture ramp = finishedOf("tone.blend = 'light'\nchannel.color = '#ff6020'", {10, 1}, doubling);
  for (std::size_t step = 0; step < 10; ++step) {
    const auto [red, green, blue] = colorAt(ramp, step);
    EXPECT_NEAR((green - blue) / (red - blue), (0x60 - 0x20) / double{0xff - 0x20}, 2e-3);
    if (step > 0) {
      EXPECT_GT(red, colorAt(ramp, step - 1)[0] + 1 / 255.0);
    }
  }
  EXPECT_GT(colorAt(ramp, 9)[2], 0.85);
}

TEST(Finish, InkDarkensThePaperInItsHueAndWhiteIsBlackInk) {
  const std::string paper = "tone = { blend = 'ink', background = '#f0e8d8' }\n";
  const auto halfLit = [](std::size_t /*layer*/, double x, double /*y*/) { return x < 0.5 ? 0 : 1; };
  const std::vector<std::uint8_t> blue =
      eightBitSamples(finishedOf(paper + "channel.color = 'blue'", {2, 1}, halfLit));
  EXPECT_THAT(blue, ElementsAre(0xf0, 0xe8, 0xd8, testing::Lt(20), testing::Lt(20), testing::Gt(180)));
  EXPECT_THAT(colorAt(finishedOf(paper, {2, 1}, halfLit), 1), testing::Each(testing::Lt(0.05)));
}

TEST(Finish, SaturationHazeAndBackgroundDoWhatTheyName) {
  const auto rising = [](std::size_t /*layer*/, double x, double /*y*/) { return 0.5 + x / 2; };
  const auto [red, green, blue] =
      colorAt(finishedOf("tone.saturation = 0\nchannel.color = 'orange'", {4, 1}, rising), 1);
  EXPECT_TRUE(red == green && green == blue && red > 0.3);
  for (const std::string curve : {"power", "log", "log-counts", "equalize"}) {
    const Picture cleared =
        finishedOf("tone = { haze = 40, background = '#102030', curve = '" + curve + "' }", {100, 1}, rising);
    const std::vector<std::uint8_t> bytes = eightBitSamples(cleared);
    EXPECT_THAT(std::span(bytes).subspan(std::size_t{3} * 38, 3), ElementsAre(0x10, 0x20, 0x30)) << curve;
    EXPECT_GT(bytes[std::size_t{3} * 45], 0x10) << curve;
    EXPECT_GT(bytes.back(), 250) << curve;
  }
}

double brightDisc(std::size_t /*layer*/, double x, double y) {
  return std::hypot(x - 0.5, y - 0.5) < 0.03 ? 1 : 0;
}

double lightIn(const Picture& picture) {
  return std::accumulate(picture.samples().begin(), picture.samples().end(), 0.0,
                         [](double sum, double sample) { return sum + sample * sample; });
}

// The larger picture is made in many strips.
TEST(Finish, AGlowKeepsTheLightAndLooksAlikeAtAnySizeWithNoSeam) {
  const std::string glow = "tone = { glow = 0.5, glow_radius = 0.03 }";
  const Picture small = finishedOf(glow, {300, 300}, brightDisc);
  const Picture large = finishedOf(glow, {1500, 1500}, brightDisc);
  EXPECT_NEAR(lightIn(small) / lightIn(finishedOf("", {300, 300}, brightDisc)), 1, 0.02);
  for (const std::size_t row : {90U, 120U, 135U})
    EXPECT_NEAR(colorAt(large, 752, 5 * row + 2)[0], colorAt(small, 150, row)[0], 0.012) << row;
  for (std::size_t row = 400; row < 690; ++row)
    EXPECT_NEAR(colorAt(large, 750, row)[0], colorAt(large, row, 750)[0], 1e-4) << row;
  EXPECT_TRUE(std::ranges::equal(finishedOf(glow, {300, 300}, brightDisc, 1).samples(), small.samples()));
}

TEST(Finish, AGlowChangesSmoothlyWithItsRadius) {
  double before = 0;
  for (int step = 0; step < 80; ++step) {
    const std::string glow =
        "tone = { glow = 0.5, glow_radius = " + std::to_string(0.01 * std::pow(1.04, step)) + " }";
    const double seen = colorAt(finishedOf(glow, {128, 128}, brightDisc), 64, 56)[0];
    EXPECT_NEAR(seen, step == 0 ? seen : before, 0.006) << glow;
    before = seen;
  }
}

TEST(Finish, DitherKeepsAShadeBetweenTwoLevelsAndLeavesALevelAlone) {
  const auto meanOf = [](double level) {
    const std::vector<std::uint8_t> bytes =
        eightBitSamples(finishedOf("tone = { curve = 'linear', dither = true }", {40, 40},
                                   [&](std::size_t, double, double) { return level / 255; }));
    return std::accumulate(bytes.begin(), bytes.end(), 0.0) / static_cast<double>(bytes.size());
  };
  EXPECT_NEAR(meanOf(20.3), 20.3, 0.02);
  EXPECT_EQ(meanOf(20), 20);
  EXPECT_EQ(meanOf(0), 0);
}

TEST(Finish, SupersamplingAveragesColoursAndNotDensities) {
  const auto halfFarTooBright = [](std::size_t /*layer*/, double x, double /*y*/) {
    return x < 0.5 ? 100 : 0;
  };
  EXPECT_NEAR(colorAt(finishedOf("image.supersample = 2", {1, 1}, halfFarTooBright), 0)[0], std::sqrt(0.5),
              1e-4);
}

TEST(Finish, ALayerHasItsPalettesColourAndBalanceLiftsAFaintOne) {
  const std::string spectrum =
      "tone.curve = 'linear'\n[spectrum]\nby = 'step'\npalette = ['#ff0000', '#0000ff']\n";
  const auto oneEach = [](std::size_t layer, double x, double /*y*/) {
    return static_cast<std::size_t>(8 * x) == layer ? 0.5 : 0;
  };
  const Picture pure = finishedOf(spectrum, {8, 1}, oneEach);
  for (std::size_t layer = 0; layer < 8; ++layer) {
    const double share = static_cast<double>(layer) / 7;
    EXPECT_THAT(colorAt(pure, layer),
                testing::Pointwise(testing::DoubleNear(1e-3), {(1 - share) / 2, 0.0, share / 2}));
  }
  const auto faintBlue = [](std::size_t layer, double /*x*/, double /*y*/) {
    return std::array{0.9, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.1}.at(layer);
  };
  EXPECT_LT(colorAt(finishedOf(spectrum + "balance = 0", {1, 1}, faintBlue), 0)[2], 0.15);
  EXPECT_GT(colorAt(finishedOf(spectrum + "balance = 1", {1, 1}, faintBlue), 0)[2], 0.95);
}

TEST(Transparency, LaidOverItsBackgroundItIsTheOpaquePicture) {
  for (const Color background : {Color{}, kWhite, Color{0xf0, 0x80, 0x10}}) {
    std::vector<std::uint16_t> opaque{fromEightBits(background.red), fromEightBits(background.green),
                                      fromEightBits(background.blue)};
    for (unsigned index = 0; index < 3000; ++index)
      opaque.push_back(fromEightBits(static_cast<std::uint8_t>(ToneMaths::mixBits(index))));
    std::vector<std::uint16_t> clear(opaque.size() / 3 * 4);
    takeOutBackground(opaque, background, 8, clear);
    EXPECT_EQ(clear[3], 0);
    for (std::uint16_t& sample : clear) sample = fromEightBits(toEightBits(sample));
    std::vector<std::uint16_t> again(opaque.size());
    layOverBackground(clear, background, again);
    EXPECT_TRUE(std::ranges::equal(again, opaque, {}, toEightBits, toEightBits));
  }
}

// The set is the vertical line through the middle, between two columns.
Picture besideAFilament(const std::string& settings, std::int64_t side, double depth = 0) {
  const Scene scene = sceneOf(
      "mode = 'escape-time'\ntone.palette = ['grey', 'grey']\n[escape_time]\n" + settings, {side, side});
  EscapeWork work(scene);
  for (std::size_t pixel = 0; pixel < scene.image.pixels(); ++pixel) {
    const double distance = std::abs(
        (static_cast<double>(pixel % scene.image.columns()) + 0.4) / static_cast<double>(side) - 0.5);
    work.centers.smooth()[pixel] = static_cast<float>(depth + 5 - std::log2(distance));
    work.centers.times()[pixel] = static_cast<std::uint32_t>(work.centers.smooth()[pixel]);
  }
  return develop(scene, work, 1);
}

TEST(Relief, LightsTheSlopeThatFacesItAlikeAtAnySizeAndDepth) {
  const std::string fromTheLeft = "relief = 1\nlight_angle = 180";
  const double facing = colorAt(besideAFilament(fromTheLeft, 100), 40, 50)[0];
  EXPECT_GT(facing, 0.6);
  EXPECT_LT(colorAt(besideAFilament(fromTheLeft, 100), 60, 50)[0], 0.3);
  EXPECT_NEAR(colorAt(besideAFilament(fromTheLeft, 400), 161, 50)[0], facing, 0.01);
  EXPECT_NEAR(colorAt(besideAFilament(fromTheLeft, 400, 100'000), 161, 50)[0], facing, 0.02);
}

TEST(Relief, AnOutlineIsAsWideAsAskedThoughNoPixelIsInside) {
  for (const int width : {2, 5}) {
    const Picture picture = besideAFilament("outline = " + std::to_string(width), 100);
    double covered = 0;
    for (std::size_t column = 0; column < 100; ++column)
      covered += 1 - colorAt(picture, column, 50)[0] / colorAt(picture, 0)[0];
    EXPECT_NEAR(covered, width, 0.6);
  }
}

TEST(Palette, StopsAreMixedByTheirPlacesAndCanBeKeyframed) {
  const Scene scene = sceneOf(
      R"(tone = { curve = 'linear', palette = [{ at = 0.2, color = 'black' }, { at = 0.4, color = 'red' }, { at = 1, color = 'white' }] }
      [[animation.track]]
      target = 'tone.palette.1.at'
      keys = [{ time = 0, value = 0.4 }, { time = 1, value = 0.1 }])");
  EXPECT_EQ(parseScene(formatScene(scene), "", {}).finish().tone, scene.tone);
  EXPECT_EQ(scene.tone.palette.colorAt(0.1), Color{});
  EXPECT_EQ(scene.tone.palette.colorAt(0.25), (Color{64, 0, 0}));
  EXPECT_THAT(stillAt(scene, 1).tone.palette.places, ElementsAre(0.1, 0.2, 1));
  EXPECT_THAT(
      errorOf([] { sceneOf("tone.palette = [{ at = 0.5, color = 'red' }, { at = 0.2, color = 'red' }]"); }),
      HasSubstr("must rise"));
}

TEST(Looks, NoneNeedsNewTracingAndAllDiffer) {
  for (const char* text : {"", "channel = [{}, {}, {}, {}]", "spectrum.by = 'turn'",
                           "mode = 'escape-time'\nescape_time.coloring = 'cycle'"}) {
    std::set<std::string> seen;
    for (const Look& look : looks()) {
      Scene scene = sceneOf(text);
      look.applyTo(scene);
      validate(scene);
      EXPECT_TRUE(keepsCounts(sceneOf(text), scene)) << look.name;
      seen.insert(formatScene(scene));
    }
    EXPECT_EQ(seen.size(), looks().size());
  }
}

}  // namespace
}  // namespace gb::test
