// Statistical comparisons with the reference. All are seeded; Agreement::holds() states the false-alarm rate.
#include <fmt/format.h>

#include "backend/agreement.h"
#include "support/every_backend.h"

namespace gb::test {
namespace {

// The reference is slow, so its answers serve all back ends.
const BlockLight& referenceLight(const std::string& text, ImageSize image, std::int64_t samples) {
  static std::map<std::string, BlockLight> known;
  const std::string key = fmt::format("{} {}x{} {}", text, image.width, image.height, samples);
  if (!known.contains(key)) known[key] = measureBlockLight(reference(), sceneOf(text, image, samples));
  return known[key];
}

void expectAgreement(Backend& backend, const std::string& text, std::int64_t samples = 100'000,
                     std::int64_t referenceSamples = 100'000, ImageSize image = {64, 48}) {
  const Agreement agreement = compareLight(measureBlockLight(backend, sceneOf(text, image, samples)),
                                           referenceLight(text, image, referenceSamples));
  EXPECT_TRUE(agreement.holds()) << text << "\nmean square " << agreement.meanSquare << ", worst "
                                 << agreement.worst << ", doubt " << agreement.doubt;
}

const std::string kClassic = "channel.max_iterations = 100\n";
const std::string kCubic = "orbit.formula = '0.3w^3 + 0.4w^2 + w + c'\n";

TEST_P(EveryBackend, DrawsTheClassicWithEachMethodAndPrecision) {
  for (const char* sampling :
       {"method = 'adaptive'", "method = 'uniform'", "method = 'random'", "precision = 'double'"}) {
    const Scene scene = sceneOf(kClassic + "sampling." + sampling, {64, 48}, 200'000);
    EXPECT_TRUE(compareLight(measureBlockLight(backend(), scene), referenceLight(kClassic, {64, 48}, 200'000))
                    .holds())
        << sampling;
  }
}

TEST_P(EveryBackend, IsUnbiasedWhenItStopsWithinAPass) {
  expectAgreement(backend(), kClassic + "sampling.method = 'uniform'", 20'000);
}

TEST_P(EveryBackend, DrawsOverlappingBandsAndChannelsOfTheirOwn) {
  expectAgreement(backend(), R"(
    orbit = { formula = 'p*w^3 + q*w^2 + w + c', skip = 1 }
    coefficients = { p = 0.3, q = 0.4 }
    view = { center = -0.4, span = 3, rotation = 90 }
    channel = [{ min_iterations = 10, max_iterations = 60 }, { max_iterations = 20 }, { max_iterations = 4 },
               { max_iterations = 20, coefficients = { p = '0.2+0.3i' } }])",
                  60'000, 40'000);
}

TEST_P(EveryBackend, MirrorsOnlyWhatIsSymmetric) {
  for (const char* text : {"view = { center = '0.1-0.3i', span = 2, rotation = 30 }",
                           "view = { center = '-0.2-0.7i', span = 0.8 }",
                           "view.tilt = { zr_cr = 40, zi_ci = 70 }", "view.tilt = { zr_ci = 40, zi_cr = 25 }",
                           "sampling.region = [-2, -0.5, 1, 2]", "orbit.start = '0.3i'"}) {
    expectAgreement(backend(), std::string("channel.max_iterations = 30\n") + text, 50'000);
  }
}

// Four pixels make each block one row and column: the borders and the axis are compared by themselves.
TEST_P(EveryBackend, GetsTheBordersAndTheAxisRightAtOddAndEvenSizes) {
  for (const ImageSize image : {ImageSize{3, 3}, ImageSize{4, 4}, ImageSize{3, 4}}) {
    for (const char* rotation : {"0", "90", "180", "-90"}) {
      expectAgreement(
          backend(),
          fmt::format("channel.max_iterations = 8\nview = {{ span = 1.5, rotation = {} }}", rotation), 20'000,
          30'000, image);
    }
  }
}

TEST_P(EveryBackend, TakesNoShortcutThatDoesNotHold) {
  // Orbits that come back from beyond the radius, and main bulbs that do not stay.
  expectAgreement(backend(), "orbit.escape_radius = 0.7\nchannel.max_iterations = 30", 50'000, 50'000);
  expectAgreement(backend(), "orbit.start = 1.2\nchannel.max_iterations = 30", 50'000, 50'000);
}

TEST_P(EveryBackend, DrawsJuliaSetsAndAnyStart) {
  expectAgreement(backend(),
                  "orbit = { formula = 'z^2 - 0.4 + 0.6i', start = 'c' }\nchannel.max_iterations = 40",
                  50'000, 400'000);
  expectAgreement(backend(), kCubic + "orbit.start = 'sin(c)/2'\nchannel.max_iterations = 20", 30'000,
                  30'000);
}

TEST_P(EveryBackend, DrawsGeneralFormulas) {
  expectAgreement(
      backend(),
      "orbit = { formula = 'z^(2.2+0.1i) + c', start = 'c', branch = 'exponent' }\nchannel.max_iterations = 15",
      20'000, 30'000);
  expectAgreement(backend(),
                  "orbit.formula = '(abs(re(z)) + i*abs(im(z)))^2 + c'\nchannel.max_iterations = 20", 30'000,
                  30'000);
}

TEST_P(EveryBackend, DrawsOrbitsThatStay) {
  expectAgreement(
      backend(),
      "mode = 'anti-buddhabrot'\norbit.skip = 20\nchannel = [{ max_iterations = 150 }, { max_iterations = 25 }]",
      30'000, 30'000);
}

// Enough samples for several rounds of learning.
TEST_P(EveryBackend, StaysUnbiasedOnZoomsOfMoreThanOneFormula) {
  expectAgreement(backend(), "view = { center = '-0.1+0.85i', span = 0.2 }\nchannel.max_iterations = 60",
                  150'000, 400'000);
  expectAgreement(backend(),
                  kCubic + "view = { center = '0.1+0.5i', span = 0.2 }\nchannel.max_iterations = 30", 150'000,
                  200'000);
}

TEST(Agreement, FailsOnPlantedFaults) {
  const BlockLight& truth = referenceLight(kClassic, {64, 48}, 200'000);
  for (const std::string& wrong :
       {kClassic + "orbit.skip = 1", kClassic + "view.center = 0.03", kClassic + "orbit.escape_radius = 3",
        kClassic + "orbit.start = '0.1i'", std::string("channel.max_iterations = 50")}) {
    EXPECT_FALSE(compareLight(measureBlockLight(cpu(), sceneOf(wrong, {64, 48}, 200'000)), truth).holds())
        << wrong;
  }
}

}  // namespace
}  // namespace gb::test
