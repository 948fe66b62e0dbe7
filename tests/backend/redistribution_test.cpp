// Chains must move light about, and neither make nor lose any.
#include "backend/agreement.h"
#include "backend/cpu/cpu_backend.h"
#include "support/every_backend.h"

namespace gb::test {
namespace {

// The plain sampler of the same precision is the judge: the reference would need minutes to be as sure.
void expectTheLightOfUniform(Backend& backend, const std::string& text, std::int64_t samples,
                             std::int64_t uniformSamples, ImageSize image) {
  const BlockLight wanted = measureBlockLight(
      *openCpuBackend(2), sceneOf(text + "\nsampling.method = 'uniform'", image, uniformSamples));
  const Agreement agreement = compareLight(measureBlockLight(backend, sceneOf(text, image, samples)), wanted);
  EXPECT_TRUE(agreement.holds()) << text << "\nmean square " << agreement.meanSquare << ", worst "
                                 << agreement.worst << ", doubt " << agreement.doubt;
}

// Late hits, which come largely through forks.
TEST(Redistribution, KeepsTheLightOfAZoom) {
  expectTheLightOfUniform(
      *openCpuBackend(2),
      "view = { center = '-0.1+0.85i', span = 0.02 }\norbit.skip = 60\nchannel.max_iterations = 300",
      6'000'000, 40'000'000, {256, 256});
}

TEST_P(EveryBackend, RedistributesOnEachPathInEachPrecisionAndMode) {
  const bool isSlow = GetParam() != "cpu_avx2" && GetParam() != "cpu_avx512";
  for (
      const char* text :
      {"view = { center = '-0.1+0.85i', span = 0.02 }\norbit.skip = 20\nchannel.max_iterations = 100",
       "view = { center = '-0.1+0.85i', span = 0.02, tilt.zr_cr = 20 }\nsampling.precision = 'double'\nchannel.max_iterations = 40",
       "mode = 'anti-buddhabrot'\nview = { center = '-0.1+0.85i', span = 0.02 }\nchannel.max_iterations = 20"})
    expectTheLightOfUniform(backend(), text, isSlow ? 300'000 : 1'000'000, 2'000'000, {128, 128});
}

TEST_P(EveryBackend, RedistributesToTheSameBytesInAnyStepsAndAfterAResume) {
  const Scene scene =
      sceneOf("view = { center = '-0.0443594-0.986749i', span = 0.002 }\nchannel.max_iterations = 300",
              {128, 128}, 1'000'000);
  Counts counts;
  const std::unique_ptr<Backend> other = open(3);
  for (const std::uint64_t samples : {140'001, 300'000, 300'007, 1'000'000}) {
    const std::unique_ptr<Tracer> tracer = other->startWith(scene, {.counts = counts});
    tracer->traceUpTo(samples, {});
    counts = tracer->counts();
  }
  EXPECT_TRUE(valuesOf(*counts.film) == densitiesOf(backend(), scene));
}

}  // namespace
}  // namespace gb::test
