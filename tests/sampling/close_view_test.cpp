// Single renders of close views, as a user sees them. No plain sampler reaches these depths.
#include <fmt/format.h>

#include <random>
#include <set>

#include "backend/agreement.h"
#include "sampling/ladder.h"
#include "sampling/population.h"
#include "scene_io/scene_file.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

const std::string kGreenFormula = "orbit.formula = '0.3w^3 + 0.4w^2 + w + c'\n";
const std::string kPeriod13 = "center = '0.00004102277125175251+1.0000137141954344i'";

class NestedViews : public testing::TestWithParam<std::pair<std::string, std::string>> {};

TEST_P(NestedViews, ShowTheSameLightAndShapes) {
  const NestingError error = nestingErrorOf(cpu(), sceneOf(GetParam().second, {160, 120}, 12'000'000));
  EXPECT_LT(error.light, 0.1);
  EXPECT_LT(error.patches, 0.04);
}

INSTANTIATE_TEST_SUITE_P(
    At, NestedViews,
    testing::Values(
        std::pair("a_buddha",
                  "view = { " + kPeriod13 + ", span = 1e-8, rotation = 25 }\nchannel.max_iterations = 300"),
        std::pair("the_needle", "view = { center = -1.9963781, span = 4e-6 }\nchannel.max_iterations = 200"),
        std::pair("the_closest_span",
                  "view = { center = '-0.7+0.4i', span = 1e-10 }\nchannel.max_iterations = 100"),
        std::pair(
            "faint_channels",
            "view = { center = '-0.36236457+0.14105793i', span = 1e-6 }\nchannel = [{ max_iterations = 200 }, { max_iterations = 20 }]"),
        std::pair(
            "long_orbits_beside_a_bright_place",
            "view = { center = '1i', span = 1e-6 }\nchannel = { min_iterations = 110, max_iterations = 1400 }"),
        std::pair("a_band", "view = { " + kPeriod13 +
                                ", span = 1e-8 }\nchannel = { min_iterations = 80, max_iterations = 300 }"),
        std::pair(
            "own_coefficients",
            "orbit.formula = 'p*w^3 + 0.4w^2 + w + c'\ncoefficients.p = 0.3\nview = { center = '-0.7+0.3i', span = 1e-6 }\n"
            "channel = [{ max_iterations = 40 }, { max_iterations = 40, coefficients.p = '0.2+0.1i' }]"),
        std::pair(
            "a_tilt",
            "view = { center = '-0.3+0.4i', span = 1e-6, tilt = { zr_cr = 40, zi_cr = 20 } }\nchannel.max_iterations = 100"),
        std::pair(
            "a_tilt_that_hides_an_axis",
            "view = { center = '-0.3+0.4i', span = 1e-6, tilt.zr_cr = 90 }\nchannel.max_iterations = 100"),
        std::pair(
            "a_branch_cut",
            "orbit.formula = 'z^2.3 + c'\nview = { center = '-0.3+0.4i', span = 1e-6 }\nchannel.max_iterations = 20"),
        std::pair(
            "anti_mode",
            "mode = 'anti-buddhabrot'\nview = { center = '-0.3+0.2i', span = 1e-6 }\nchannel.max_iterations = 60")),
    [](const auto& test) { return test.param.first; });

TEST(CloseViews, HaveTheirKnownLightWithEverySeed) {
  for (const auto& [text, samples, light, tolerance] :
       std::vector<std::tuple<std::string, std::int64_t, double, double>>{
           // These totals are from a separate program in double precision, and are good to 1%.
           {"view = { " + kPeriod13 + ", span = 1e-8 }\nchannel.max_iterations = 500", 4'000'000, 3.688e-17,
            0.07},
           {kGreenFormula + "view = { center = '-0.7+0.3i', span = 1e-4 }\nchannel.max_iterations = 200",
            4'000'000, 4.679e-9, 0.07},
           // A caustic (sampled only around its island) and a dark place, from 2e9 uniform samples each.
           {"orbit.formula = '0.525w^3 + 0.965w^2 + 0.314w + c'\nchannel.max_iterations = 15\n"
            "view = { center = '-0.4913095665-0.7785423851i', span = 1e-5 }",
            8'000'000, 1.943e-9, 0.1},
           {"orbit.formula = '(abs(re(z)) + i*abs(im(z)))^2 + c'\nchannel.max_iterations = 20\n"
            "view = { center = '0.0627+0.136i', span = 0.03 }",
            2'000'000, 2.824e-5, 0.1}}) {
    for (Scene scene = sceneOf(text, {160, 120}, samples); scene.sampling.seed <= 4; ++scene.sampling.seed)
      EXPECT_NEAR(sumOf(densitiesOf(cpu(), scene)) / light, 1, tolerance) << text;
  }
}

// Step 16 has under a hundredth of the top rung's light, and three quarters of the view's.
TEST(CloseViews, AgreeBetweenSeedsBesideALateCaustic) {
  std::vector<double> lights;
  for (Scene scene =
           sceneOf("orbit.formula = '0.835w^3 + 0.858w^2 + 0.588w + c'\nchannel.max_iterations = 30\n"
                   "view = { center = '-1.6462436104+4e-7i', span = 1e-6, rotation = 90 }",
                   {160, 120}, 12'000'000);
       scene.sampling.seed <= 6; ++scene.sampling.seed)
    lights.push_back(sumOf(densitiesOf(cpu(), scene)));
  EXPECT_LT(std::ranges::max(lights) / std::ranges::min(lights), 1.4);
}

// The red channel has its longest orbits, which are the hardest to find.
TEST(CloseViews, FindTheLightOfABuddhaThatIsFarSmallerThanTheView) {
  constexpr int kSeeds = 12;
  constexpr std::size_t kSide = 64;
  Scene scene = presetScene("close-buddha");
  scene.view.span = 6e-9;
  scene.image = {kSide, kSide};
  scene.sampling.samples = 2'000'000;
  double sum = 0;
  double squares = 0;
  for (scene.sampling.seed = 1; scene.sampling.seed <= kSeeds; ++scene.sampling.seed) {
    const std::vector<float> densities = densitiesOf(cpu(), scene);
    double light = 0;
    for (std::size_t pixel = 0; pixel < kSide; ++pixel)
      light += densities[(28 + pixel / 8) * kSide + 28 + pixel % 8];
    sum += light;
    squares += light * light;
  }
  EXPECT_LT(std::sqrt(kSeeds * squares / (sum * sum) - 1), 0.3);
  // The Buddha fills the preset's own view, where every seed finds it.
  scene.view.span = 7.5e-10;
  EXPECT_NEAR(sum / kSeeds / sumOf(std::span<const float>(densitiesOf(cpu(), scene)).first(kSide * kSide)), 1,
              0.2);
}

TEST(Population, OfAPreviewLosesOnlyTheWeightOfALuckyLongOrbit) {
  const Counting counting =
      Plan(sceneOf("channel.max_iterations = 999"), FastPaths::kAll).traces.at(0).counting;
  const auto walkerWith = [](double hits, double weight) {
    Walker walker{};
    walker.fate = {.hits = hits, .lastHit = 500, .escapeTime = 500, .period = 0, .lastOffset = {}};
    walker.weight = weight;
    return walker;
  };
  WalkResult population{{walkerWith(1, 1900), walkerWith(100, 1)}, {walkerWith(100, 10)}};
  trimLuckyWalkers(counting, population);
  EXPECT_EQ(population.walkers[0].weight, 1900);
  EXPECT_EQ(population.walkers[1].weight, 1);
  EXPECT_EQ(population.children[0].weight, 1);
}

struct Noise {
  double betweenSeeds;
  double reported;
};

Noise noiseOfTwoSeeds(Scene scene) {
  const std::unique_ptr<Tracer> tracer =
      cpu().traced(scene, static_cast<std::uint64_t>(scene.sampling.samples));
  ++scene.sampling.seed;
  return {spreadBetween(valuesOf(tracer->film()), densitiesOf(cpu(), scene)),
          tracer->film().noise().value_or(0)};
}

TEST(CloseViews, ReportTheNoiseThatSeedsDifferByAtAnyDepth) {
  for (const std::string span : {"1e-2", "1e-5", "1e-8"}) {
    const Noise noise = noiseOfTwoSeeds(
        sceneOf(fmt::format("view = {{ {}, span = {} }}\nchannel.max_iterations = 300", kPeriod13, span),
                {200, 150}, 4'000'000));
    EXPECT_NEAR(noise.reported / noise.betweenSeeds, 1, 0.25) << span;
  }
}

TEST(CloseViews, BeginWithNoSeamInLightOrGrain) {
  for (const std::string& text : {std::string("view.center = '-0.1+0.85i'\nchannel.max_iterations = 300"),
                                  kGreenFormula + "view.center = '0.5+0.4i'\nchannel.max_iterations = 200"}) {
    Scene wide = sceneOf(text, {200, 150}, 10'000'000);
    Scene close = wide;
    while (!isCloseView(close)) {
      wide = close;
      close.view.span = close.view.span.times(0.999);
    }
    EXPECT_NEAR(sumOf(densitiesOf(cpu(), close)) / sumOf(densitiesOf(cpu(), wide)), 1, 0.03);
    EXPECT_NEAR(std::log(noiseOfTwoSeeds(close).betweenSeeds / noiseOfTwoSeeds(wide).betweenSeeds), 0, 0.4)
        << text;
  }
}

bool holds(const Rectangle& outer, const Rectangle& inner) {
  return std::ranges::all_of(
      std::array<Complex, 4>{{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}}}, [&](Complex corner) {
        const Complex offset =
            (inner.center - outer.center +
             inner.direction * Complex(corner.real() * inner.halfWidth, corner.imag() * inner.halfHeight)) /
            outer.direction;
        return std::abs(offset.real()) <= outer.halfWidth * (1 + 1e-9) &&
               std::abs(offset.imag()) <= outer.halfHeight * (1 + 1e-9);
      });
}

TEST(Ladder, EachRungHoldsTheNextForAnyViewAndNeighboursShareTheirTop) {
  std::mt19937 random(24);
  const auto between = [&](double least, double most) {
    return std::uniform_real_distribution(least, most)(random);
  };
  for (int trial = 0; trial < 200; ++trial) {
    Scene scene = sceneOf("", {std::llround(std::exp(between(2, 8))), std::llround(std::exp(between(2, 8)))});
    scene.view = {Complex(between(-2, 2), between(-2, 2)), std::pow(10, between(-10, -4)),
                  between(-180, 180)};
    const TracePlan plan = Plan(scene, FastPaths::kAll).traces.at(0);
    const std::vector<Rectangle> rungs = ladderOf(plan);
    for (std::size_t rung = 1; rung < rungs.size(); ++rung) {
      ASSERT_TRUE(holds(rungs[rung - 1], rungs[rung])) << trial;
      ASSERT_LT(rungs[rung - 1].area() / rungs[rung].area(), 20) << trial;
    }
    ASSERT_TRUE(holds(rungs.back(), plan.view.rectangle()));
    scene.view.span = scene.view.span.times(0.9);
    ASSERT_EQ(ladderOf(Plan(scene, FastPaths::kAll).traces.at(0)).front(), rungs.front());
  }
}

TEST(Dice, OfAGroupCoverTheBoxOnceInEveryMove) {
  WalkStage<double> stage{};
  stage.halfCount = 2048;
  stage.groupShift = 10;
  stage.allMoves = 8;
  for (uint move = 0; move < 8; ++move) {
    std::set<std::pair<int, int>> squares;
    for (uint number = 1024; number < 2048; ++number) {
      const HostMaths::Dice dice = HostMaths::diceOf(HostMaths::dealOf(stage, number, move), number);
      squares.emplace(std::floor(16 * dice.aim.re), std::floor(16 * dice.aim.im));
    }
    EXPECT_EQ(squares.size(), 1024);
  }
}

}  // namespace
}  // namespace gb::test
