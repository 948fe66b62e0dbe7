// Going on from saved counts, and motion blur.
#include "support/every_backend.h"

namespace gb::test {
namespace {

TEST_P(EveryBackend, GoesOnFromSavedCountsToTheBytesOfAnUnbrokenRun) {
  for (const char* text : {"channel = [{ max_iterations = 40 }, { max_iterations = 9 }]",
                           "view = { center = '-0.1+0.8i', span = 0.1 }\nchannel.max_iterations = 40",
                           "channel = { min_iterations = 1000, max_iterations = 1300 }",
                           "sampling.method = 'uniform'\nchannel.max_iterations = 20"}) {
    const Scene scene = sceneOf(text, {33, 24}, 150'001);
    Counts counts;
    // In the midst of learning, just after it, and in a later round.
    for (const std::uint64_t samples : {7'001, 25'000, 60'000, 150'001}) {
      ASSERT_TRUE(!counts.film || backend().canContinue(scene, counts));
      counts = backend().traced(scene, samples, {.counts = counts})->counts();
    }
    EXPECT_EQ(valuesOf(*counts.film), densitiesOf(backend(), scene)) << text;
    EXPECT_FALSE(reference().canContinue(scene, counts));
  }
}

// One moment is symmetric and the others are not, so mirroring any would be wrong.
TEST_P(EveryBackend, BlursToTheMeanOfItsMoments) {
  std::vector<Scene> moments;
  std::vector<float> mean(48);
  for (const std::string change :
       {"k = 1", "k = '0.9+0.3i'", "k = 0.6\nview.center = -0.4", "k = 1\nview.rotation = 50"}) {
    moments.push_back(sceneOf(
        "orbit.formula = 'k*z^2 + c'\nchannel.max_iterations = 15\ncoefficients." + change, {8, 6}, 300'000));
    std::ranges::transform(densitiesOf(reference(), moments.back()), mean, mean.begin(),
                           [](float own, float sum) { return sum + own / 4; });
  }
  for (Backend* tracing : {&backend(), &reference()}) {
    const std::unique_ptr<Tracer> tracer = tracing->traced(moments.front(), 600'000, {.moments = moments});
    EXPECT_LT(movedShare(valuesOf(tracer->film()), mean), 0.005) << tracing->name();
  }
  EXPECT_GT(movedShare(densitiesOf(backend(), moments.front()), mean), 0.03);
}

}  // namespace
}  // namespace gb::test
