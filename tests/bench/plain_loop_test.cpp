#include "bench/plain_loop.h"

#include "backend/reference/reference_backend.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

// Every gain is measured against it, so it must do the same job.
TEST(PlainLoop, IsAsNoisyAsTheReference) {
  constexpr std::uint64_t kSamples = 100'000;
  for (Scene scene : {benchmarkScenes().at(0), benchmarkScenes().at(1)}) {
    scene.image = {300, 300};
    scene.channels[0].maxIterations = 20;
    const std::unique_ptr<Backend> reference = openReferenceBackend(1);
    const std::unique_ptr<Tracer> tracer = reference->traced(scene, kSamples);
    const double wanted = std::pow(tracer->film().noise().value_or(0), 2) * kSamples;
    EXPECT_NEAR(runPlainLoop(scene, 1e-9).noisePerSample / wanted, 1, 0.1) << scene.title;
  }
}

}  // namespace
}  // namespace gb::test
