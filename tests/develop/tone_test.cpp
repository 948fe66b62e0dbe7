#include <random>

#include "develop/escape_colors.h"
#include "develop/picture.h"
#include "image_io/plain_images.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

using testing::ElementsAre;

// One row, with `values` in every channel.
std::vector<std::uint8_t> colorsOf(const std::string& settings, const std::vector<float>& values) {
  const Scene scene = sceneOf(settings, {static_cast<std::int64_t>(values.size()), 1});
  Grid grid(scene.image, scene.channels.size());
  for (std::size_t channel = 0; channel < grid.layerCount(); ++channel)
    std::ranges::copy(values, grid.layer(channel).begin());
  return eightBitSamples(develop(scene, grid, 2));
}

std::vector<int> redsOf(const std::vector<std::uint8_t>& colors) {
  std::vector<int> reds;
  for (std::size_t sample = 0; sample < colors.size(); sample += 3) reds.push_back(colors[sample]);
  return reds;
}

TEST(Tone, EachCurveGivesItsDefinedValues) {
  const auto reds = [](const std::string& tone) {
    return redsOf(colorsOf("[tone]\nwhite = 100\n" + tone, {0, 1, 3, 10}));
  };
  EXPECT_THAT(reds("curve = 'linear'\nexposure = -1"), ElementsAre(0, 13, 38, 128));
  EXPECT_THAT(reds("curve = 'linear'\nblack = 0.2"), ElementsAre(0, 0, 32, 255));
  EXPECT_THAT(reds("curve = 'power'\ngamma = 2"), ElementsAre(0, 81, 140, 255));
  EXPECT_THAT(reds("curve = 'log'"), ElementsAre(0, 132, 190, 255));
  EXPECT_THAT(reds("curve = 'log-counts'\ncounts = 1\nexposure = 3"), ElementsAre(0, 74, 147, 255));
  EXPECT_THAT(reds("curve = 'equalize'"), ElementsAre(0, 85, 170, 255));
  EXPECT_THAT(redsOf(colorsOf("tone = { curve = 'log-counts', counts = 1 }", {1, 3, 15})),
              ElementsAre(0, 85, 255));
}

TEST(Tone, AWhiteLevelIsADensityPerUnitArea) {
  EXPECT_THAT(redsOf(colorsOf("view.span = 0.5\ntone.curve = 'linear'\nchannel.white_level = 20", {1, 5})),
              ElementsAre(51, 255));
}

TEST(Tone, ChannelsAddAndClipUnlessThereIsAPalette) {
  const std::string channels =
      "channel = [{ color = '#ff8000' }, { color = '#ff0040', gain = 2 }]\n[tone]\ncurve = 'linear'\n";
  EXPECT_THAT(colorsOf(channels, {1, 5}), ElementsAre(153, 26, 26, 255, 128, 128));
  EXPECT_THAT(colorsOf(channels + "palette = ['black', 'red', 'blue']", {1, 5}),
              ElementsAre(102, 0, 0, 0, 0, 255));
}

TEST(Tone, AnEmptyChannelIsBlackUnderEveryCurve) {
  for (const std::string curve : {"linear", "power", "log", "log-counts", "equalize"}) {
    EXPECT_THAT(colorsOf("tone.curve = '" + curve + "'", {0, 0}), testing::Each(0)) << curve;
  }
}

TEST(Tone, OneHotPixelLeavesTheRestAsTheyWere) {
  std::vector<float> values(10'000);
  std::iota(values.begin(), values.end(), 1.0F);
  const int median = redsOf(colorsOf("", values))[5000];
  values.back() *= 1000;
  EXPECT_NEAR(redsOf(colorsOf("", values))[5000], median, 0.01 * median);
}

TEST(Levels, APercentileIsWithinOnePercent) {
  std::mt19937 random(7);
  std::lognormal_distribution<float> spread(-10, 6);
  Grid grid({300, 200}, 1);
  for (float& value : grid.layer(0)) value = random() % 3 == 0 ? 0 : spread(random);
  std::vector<float> lit;
  std::ranges::copy_if(grid.values(), std::back_inserter(lit), [](float value) { return value > 0; });
  std::ranges::sort(lit);
  const Levels levels(grid, 0, 3);
  for (const double percent : {1.0, 50.0, 99.9}) {
    EXPECT_NEAR(
        levels.percentile(percent) /
            lit[static_cast<std::size_t>(std::ceil(percent / 100 * static_cast<double>(lit.size()))) - 1],
        1, 0.01);
  }
  EXPECT_EQ(levels.percentile(100), lit.back());
}

TEST(EscapeColors, EachColoringGivesItsDefinedValues) {
  const auto reds = [](const std::string& settings) {
    const Scene scene = sceneOf(
        "mode = 'escape-time'\ntone = { curve = 'linear', palette = 'grey' }\n[escape_time]\nmax_iterations = 100\ninside = '#070000'\n" +
            settings,
        {6, 1});
    EscapeWork work(scene);
    EscapeMap& map = work.centers;
    std::ranges::copy(std::array{0U, 2U, 2U, 5U, 10U, 60U}, map.times().begin());
    std::ranges::copy(std::array{0.0F, 2.4F, 2.8F, 5.2F, 9.6F, 60.0F}, map.smooth().begin());
    return redsOf(eightBitSamples(develop(scene, work, 1)));
  };
  EXPECT_THAT(reds(""), ElementsAre(7, 6, 7, 13, 24, 153));
  EXPECT_THAT(reds("coloring = 'bands'\nperiod = 5"), ElementsAre(7, 102, 102, 0, 0, 0));
  EXPECT_THAT(reds("coloring = 'binary'"), ElementsAre(7, 255, 255, 255, 255, 255));
  EXPECT_THAT(
      reds(
          "coloring = 'ranges'\nstops = [{ iterations = 0, color = 'black' }, { iterations = 10, color = '#c80000' }]"),
      ElementsAre(7, 100, 100, 150, 200, 200));
}

TEST(Histogram, TheLastPixelOfAHugeImageHasItsOwnCounter) {
  FilmShape film{.histograms = {{.image = {65536, 49152}, .planes = 3}}, .channels = {}};
  film.sizeHalfBuffers();
  const HistogramShape& shape = film.histograms[0];
  const std::uint64_t last =
      pixelIndex(static_cast<uint>(shape.rowStride()), shape.tileShift(), 49151, 65535);
  ASSERT_EQ(last, 65536ULL * 49152 - 1);
  const std::uint64_t index =
      2 * planeCounters(shape.layout()) + counterOf(shape.layout(), static_cast<uint>(last), false);
  EXPECT_GE(index, 3 * last + 2);
  EXPECT_LT(index, shape.counters());
  EXPECT_LT(film.bytes(), 8.1 * 3 * last);
  EXPECT_LE((HistogramShape{.image = {65536, 65536}}.rowStride()) * 65536, 1ULL << 32U);
}

}  // namespace
}  // namespace gb::test
