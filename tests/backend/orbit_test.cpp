// Single orbits, which every back end must get exactly right.
#include <fmt/format.h>

#include "support/every_backend.h"
#include "support/random_formula.h"

namespace gb::test {
namespace {

// The region is so small that all samples have the same orbit.
Scene orbitOf(Complex c, const std::string& text) {
  Scene scene = sceneOf(text, {63, 47}, 4);
  scene.sampling.region = {c, c + Complex(1e-15, 1e-15)};
  return scene;
}

double pointsOf(Backend& backend, const Scene& scene) { return sumOf(densitiesOf(backend, scene)); }

// From c = 0.5 the orbit is 0.5, 0.75, 1.0625, 1.63 and 3.15, so n = 5.
TEST_P(EveryBackend, CountsFromAfterTheSkipToTheEscapingPoint) {
  for (Backend* each : {&backend(), &reference()}) {
    const auto points = [&](const std::string& text) {
      return pointsOf(*each, orbitOf(0.5, "view.span = 8\n" + text));
    };
    EXPECT_EQ(points("channel = { min_iterations = 5, max_iterations = 5 }"), 5);
    EXPECT_EQ(points("orbit.skip = 2"), 3);
    EXPECT_EQ(points("channel.max_iterations = 4"), 0);
    EXPECT_EQ(points("channel.min_iterations = 6"), 0);
    EXPECT_EQ(points("mode = 'anti-buddhabrot'\nchannel.max_iterations = 4"), 4);
    EXPECT_EQ(points("mode = 'anti-buddhabrot'\nchannel.max_iterations = 5"), 0);
  }
}

TEST_P(EveryBackend, PutsAPointInItsDefinedPixel) {
  // With pixels of 0.1, the offset 0.62+0.27i turns into u = 2.7 and v = -6.2.
  const Scene scene = orbitOf({3.12, 0.27}, "view = { center = 2.5, span = 4.7, rotation = 90 }");
  for (Backend* each : {&backend(), &reference()}) EXPECT_EQ(densitiesOf(*each, scene)[29 * 63 + 34], 1);
  const Scene tilted = orbitOf({0.52, 0.03}, "view = { span = 4.7, tilt = { zr_cr = 90, zi_ci = 90 } }");
  for (Backend* each : {&backend(), &reference()}) EXPECT_EQ(densitiesOf(*each, tilted)[23 * 63 + 36], 5);
}

TEST_P(EveryBackend, ACycleSavesTheWorkAndKeepsTheLight) {
  for (const int skip : {0, 7, 1001}) {
    const Scene scene = orbitOf(
        {-0.12, 0.75},
        fmt::format("mode = 'anti-buddhabrot'\norbit.skip = {}\nchannel.max_iterations = 5000", skip));
    EXPECT_EQ(densitiesOf(backend(), scene), densitiesOf(reference(), scene)) << skip;
  }
  // Traced step by step this would take minutes. Each of three counters also passes 2^32.
  Scene endless = orbitOf({-0.12, 0.75}, "mode = 'anti-buddhabrot'\nchannel.max_iterations = 1e9");
  endless.sampling.samples = 200;
  EXPECT_NEAR(pointsOf(backend(), endless), 1e9, 200);
}

// Near the cusp an orbit takes pi / sqrt(c - 1/4) steps: more than Mesa lets a loop run.
TEST_P(EveryBackend, CountsLongOrbitsWhole) {
  const Scene scene = orbitOf(0.25 + 1e-9, "view.span = 12\nchannel.max_iterations = 200000");
  const double points = pointsOf(reference(), scene);
  EXPECT_NEAR(points, 99344, 2);
  EXPECT_NEAR(pointsOf(backend(), scene), points, 1);
}

// z + 2^-16 is exact in both precisions, and first exceeds 2 at step 131,073.
TEST_P(EveryBackend, LosesNoPointWhenAnOrbitMovesToDoublePrecision) {
  Scene scene =
      sceneOf("orbit = { formula = 'z + 1/65536', skip = 3 }\nview.span = 6\nchannel.max_iterations = 200000",
              {63, 47}, 70);
  EXPECT_NEAR(pointsOf(backend(), scene), 131070, 0.1);
  scene.channels[0].maxIterations = 131072;
  EXPECT_EQ(pointsOf(backend(), scene), 0);
}

TEST_P(EveryBackend, RaisesZeroToAnyPowerAndAgreesOnTheCut) {
  const std::unique_ptr<Backend> interpreter = open(2, {.compilesFormulas = false});
  const auto expectFirstPoint = [&](const std::string& orbit, std::size_t row, std::size_t column) {
    for (const char* precision : {"single", "double"}) {
      const std::string text = fmt::format(
          "mode = 'anti-buddhabrot'\nview.span = 4.7\nchannel.max_iterations = 1\nsampling.precision = '{}'\n{}",
          precision, orbit);
      EXPECT_EQ(densitiesOf(*interpreter, orbitOf({0.5, 0.2}, text))[row * 63 + column], 1)
          << orbit << " in " << precision;
    }
  };
  for (const std::string exponent : {"2", "(2+0.2i)", "-2", "-0.5"})
    expectFirstPoint("orbit.formula = 'z^" + exponent + " + c'", 21, 36);
  for (const std::string exponent : {"0", "(z*c)"})
    expectFirstPoint("orbit.formula = 'z^" + exponent + " + c'", 21, 46);
  // w is -1 - 0i here.
  for (const std::string root : {"z^0.5", "w^0.5", "sqrt(w)", "log(w)/pi"})
    expectFirstPoint("orbit = { start = -1, formula = '" + root + "' }", 13, 31);
}

TEST_P(EveryBackend, FindsEscapeTimesAndSmoothValues) {
  for (
      const char* text :
      {"view = { center = '-0.52525+0.48975i', span = 0.3, rotation = 20 }",
       "view = { center = '-0.743643887037+0.131825904205i', span = 1e-7 }",
       "escape_time.max_iterations = 20",
       "orbit = { formula = 'z^2.2 + c', start = 'c', branch = 'arg-c', escape_radius = 10 }\nescape_time.max_iterations = 100"}) {
    const Scene scene = sceneOf(std::string("mode = 'escape-time'\n") + text, {61, 37});
    EXPECT_LT(differingShare(backend().escapesOf(scene), reference().escapesOf(scene), 1e-4F, 1e-4F), 0.01)
        << text;
  }
}

TEST_P(EveryBackend, GivesSmoothValuesThatAreSymmetricAndNeverNegative) {
  const std::unique_ptr<Backend> interpreter = open(2, {.compilesFormulas = false});
  const auto escapes = [](Backend& on, const std::string& orbit) {
    return on.escapesOf(
        sceneOf("mode = 'escape-time'\nescape_time.max_iterations = 40\norbit = " + orbit, {32, 24}));
  };
  for (Backend* each : {interpreter.get(), &reference()}) {
    const EscapeMap julia = escapes(*each, "{ formula = 'z^2 - 0.8 + 0.156i', start = 'c' }");
    for (std::size_t pixel = 0; pixel < julia.smooth().size(); ++pixel)
      ASSERT_NEAR(julia.smooth()[pixel], julia.smooth()[julia.smooth().size() - 1 - pixel], 1e-4) << pixel;
    const EscapeMap cosine =
        escapes(*each, "{ formula = '(0.38+1.8i)*cos(z)', start = 'c', escape_radius = 12 }");
    EXPECT_TRUE(std::ranges::equal(cosine.smooth(), cosine.times()));
    // From so far out, n + 1 - log2(ln|z|) is below 0.
    EXPECT_EQ(std::ranges::max(escapes(*each, "{ start = '1e5' }").smooth()), 0);
    // The step from 0 is not finite, and z = 16.25 has the degree 2.
    EXPECT_NEAR(escapes(*each, "{ formula = 'z^2 + 1/z', start = '4' }").smooth()[0],
                2 - std::log2(std::log(16.25)), 1e-3);
  }
}

TEST_P(EveryBackend, AgreesWithTheReferenceOnEachFunctionAndItsCuts) {
  const std::unique_ptr<Backend> interpreter = open(2, {.compilesFormulas = false});
  for (const Function& function : kFunctions) {
    // The middle row and column lie on the axes, and the escape time tells the value's place along a slant.
    Scene scene = sceneOf(
        "mode = 'escape-time'\nview.span = 5.1\nescape_time.max_iterations = 30\norbit.escape_radius = 20.01",
        {17, 17});
    scene.orbit.start = fmt::format("3*re((0.8+0.6i)*{}(c))", function.name);
    scene.orbit.formula = "z + 1";
    const EscapeMap wanted = reference().escapesOf(scene);
    for (const Precision precision : {Precision::kSingle, Precision::kDouble}) {
      scene.sampling.precision = precision;
      EXPECT_TRUE(std::ranges::equal(interpreter->escapesOf(scene).times(), wanted.times())) << function.name;
    }
  }
}

TEST_P(EveryBackend, AgreesWithTheReferenceOnRandomFormulas) {
  const std::unique_ptr<Backend> general = open(2, {.compilesFormulas = false, .allowFastPaths = false});
  std::mt19937 random(8);
  for (int trial = 0; trial < 120; ++trial) {
    const bool polynomial = trial % 4 == 0;
    Scene scene = sceneOf(
        "mode = 'escape-time'\ncoefficients.p = '0.8-0.3i'\nview.center = '0.013+0.021i'\nescape_time.max_iterations = 3",
        {24, 16});
    scene.orbit.formula = polynomial ? randomPolynomial(random) : randomFormula(random, 3) + " + c + 0.1z";
    scene.orbit.start = trial % 3 == 0 ? "c^2/3" : "c";
    scene.orbit.branch = static_cast<Branch>(trial % 9 / 3);
    const EscapeMap wanted = reference().escapesOf(scene);
    for (const Precision precision : {Precision::kDouble, Precision::kSingle}) {
      scene.sampling.precision = precision;
      for (Backend* each : {&backend(), general.get()}) {
        if (!polynomial && each != general.get()) continue;
        const EscapeMap got = each->escapesOf(scene);
        const auto differing =
            std::inner_product(got.times().begin(), got.times().end(), wanted.times().begin(), 0, std::plus{},
                               std::not_equal_to{});
        EXPECT_LE(differing, precision == Precision::kDouble ? 0 : 4) << scene.orbit.formula.text();
        if (precision == Precision::kDouble) {
          EXPECT_LT(differingShare(got, wanted, 1e-3F, 1e-3F), 0.1) << scene.orbit.formula.text();
        }
      }
    }
  }
}

TEST_P(EveryBackend, DrawsTheBurningShipsKinAsTheReferenceDoes) {
  if (GetParam() == "gl") GTEST_SKIP() << "each would need a shader, and only the CPU treats them apart";
  const std::unique_ptr<Backend> plain = open(2, {.compilesFormulas = false});
  for (const std::string formula :
       {"re(z)^2 - im(z)^2 + 2i*re(z)*im(z) + c", "(abs(re(z)) - i*abs(im(z)))^2 + c",
        "abs(re(z^3)) - 0.9i*abs(im(z^3)) + 0.1 + 1.1i*c", "0.5*(re(z) + i*abs(im(z)))^4 + c"}) {
    const Scene scene = sceneOf(
        "mode = 'escape-time'\nview.center = '0.013+0.021i'\nescape_time.max_iterations = 12\nsampling.precision = 'double'\norbit.formula = '" +
            formula + "'",
        {32, 24});
    EXPECT_TRUE(std::ranges::equal(plain->escapesOf(scene).times(), reference().escapesOf(scene).times()))
        << formula;
  }
}

TEST_P(EveryBackend, ACompiledFormulaGivesTheInterpretersBytes) {
  if (GetParam().starts_with("cpu")) GTEST_SKIP() << "the CPU compiles no formula";
  const std::unique_ptr<Backend> interpreter = open(2, {.compilesFormulas = false});
  // Every instruction, and more constants than a job holds.
  const std::array<std::string, 4> texts{
      "orbit.formula = 'z^2 + 0.1*(asin(z) + acos(c)*atan(w) + arg(z)*cot(z + 1)) + c'",
      "orbit = { formula = '(z^k + w^3)/(2 + abs(z)) - 0.1*sinh(conj(z))*(1 - abs(im(z))) + c', start = 'sqrt(c)/3', branch = 'arg-c' }",
      "orbit.formula = '((((((0.1*re(z) + 0.2)*z + 0.3)*z + 0.4)*w + 0.5)*z - 0.6)*1.1 + 0.7)*1.2*z^2*0.9/1.3*1.4 - 0.15 + 0.01/(3 - z) + c'",
      "mode = 'anti-buddhabrot'\nsampling.precision = 'double'\norbit.formula = '-(2^z - 1)^c*log(z + 3)/exp(z) + z^2 + c'"};
  for (const std::string& text : texts) {
    const Scene scene =
        sceneOf(text + "\ncoefficients.k = 2.5\nchannel.max_iterations = 25", {32, 24}, 2'000);
    const std::vector<float> compiled = densitiesOf(backend(), scene);
    EXPECT_GT(sumOf(compiled), 0.01) << text;
    EXPECT_EQ(compiled, densitiesOf(*interpreter, scene)) << text;
  }
}

TEST_P(EveryBackend, CountsEveryPromotedOrbitWhenMoreComeThanADeviceHolds) {
  const Scene scene = sceneOf(
      "orbit.formula = 'z + 1/8500'\nview.span = 6\norbit.skip = 16990\nchannel.max_iterations = 17100",
      {8, 8}, 1'500);
  Scene one = scene;
  one.sampling.samples = 1;
  EXPECT_GT(pointsOf(backend(), one), 5);
  EXPECT_NEAR(pointsOf(backend(), scene), pointsOf(backend(), one), 1e-4);
}

}  // namespace
}  // namespace gb::test
