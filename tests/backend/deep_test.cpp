#include <fmt/format.h>

#include <fstream>
#include <set>

#include "base/text.h"
#include "scene_io/scene_file.h"
#include "support/every_backend.h"

namespace gb::test {
namespace {

TEST_P(EveryBackend, DeepPixelsAreThoseOfDirectArithmeticInManyDigits) {
  // The archive with the hardware tests has its own copy.
  const char* data = std::getenv("GREENBROT_TEST_DATA");
  std::ifstream places(std::string(data != nullptr ? data : GB_SOURCE_DIR "/tests/data") +
                       "/deep-places.txt");
  int count = 0;
  for (std::string line; std::getline(places, line);) {
    if (line.starts_with('#')) continue;
    const std::vector<std::string_view> fields = split(line, '\t');
    const Scene scene = sceneOf(fmt::format(R"(mode = 'escape-time'
      orbit = {{ formula = '{}', start = '{}', escape_radius = {} }}
      view = {{ span = '{}', center = '{}', rotation = 25 }}
      escape_time.max_iterations = {})",
                                            fields[0], fields[1], fields[2], fields[3], fields[5], fields[4]),
                                {8, 6});
    const EscapeMap wanted = reference().escapesOf(scene);
    EXPECT_GT(std::set(wanted.times().begin(), wanted.times().end()).size(), 2) << line;
    EXPECT_LT(differingShare(backend().escapesOf(scene), wanted, 0.02F), 0.1) << line;
    ++count;
  }
  EXPECT_GT(count, 10);
}

TEST_P(EveryBackend, ASmallCopyOfTheSetIsFoundFromACentreBesideIt) {
  Scene scene = presetScene("deep-seahorse");
  scene.image = {6, 4};
  scene.view.span = 6e-32;
  scene.escapeTime.maxIterations = 60'000;
  const EscapeMap wanted = reference().escapesOf(scene);
  EXPECT_GT(std::ranges::count(wanted.times(), 0), 0);
  const EscapeMap got = backend().escapesOf(scene);
  for (std::size_t pixel = 0; pixel < scene.image.pixels(); ++pixel)
    EXPECT_NEAR(got.times()[pixel], wanted.times()[pixel], 0.02 * wanted.times()[pixel]) << pixel;
}

Scene smallSeahorse() {
  Scene scene = presetScene("deep-seahorse");
  scene.image = {140, 20};
  return scene;
}

TEST(DeepZoom, NeitherThreadsNorBandsNorEarlierViewsChangeAPixel) {
  const Scene scene = smallSeahorse();
  const EscapeMap whole = openCpuBackend(1)->escapesOf(scene);
  const std::unique_ptr<Backend> backend = openCpuBackend(3);
  Scene nearby = scene;
  nearby.view.center = exactPlanePoint(scene, 3, 4);
  backend->escapesOf(nearby);
  EscapeMap pieced(scene);
  backend->traceEscapes(scene, {.count = 20, .isPreview = true}, pieced, {});
  EXPECT_LT(differingShare(pieced, whole, 0.02F), 0.1);
  backend->traceEscapes(scene, {.first = 5, .count = 15}, pieced, {});
  backend->traceEscapes(scene, {.count = 5}, pieced, {});
  EXPECT_EQ(valuesOf(pieced), valuesOf(whole));
}

TEST(DeepZoom, TheReferenceOrbitComesInPartsAndServesThePreviewsNearby) {
  Scene scene = smallSeahorse();
  const std::unique_ptr<Backend> backend = openCpuBackend(1);
  // With no time to spend, only what is ready counts.
  const auto isReady = [&](bool isPreview) { return backend->prepareEscapes(scene, isPreview, -1, {}) == 1; };
  EXPECT_FALSE(isReady(true));
  const std::stop_source stopping;
  stopping.request_stop();
  EXPECT_LT(backend->prepareEscapes(scene, false, INFINITY, stopping.get_token()), 1);
  EXPECT_EQ(backend->prepareEscapes(scene, false, INFINITY, {}), 1);
  scene.view = {exactPlanePoint(scene, 3, 4), 1e-29};
  EXPECT_TRUE(isReady(true));
  EXPECT_FALSE(isReady(false));
  EXPECT_TRUE(isReady(true));
  scene.orbit.formula = "z^2 + c + 1e-29";
  EXPECT_FALSE(isReady(true));
}

// Step by step, these would take hours.
TEST(DeepZoom, PixelsThatCycleAtTheMiddleOfABulbEndAtOnce) {
  for (const std::string center : {"-1", "0", "-1.7548776662466927600495"}) {
    const Scene scene =
        sceneOf("mode = 'escape-time'\nescape_time.max_iterations = 1e9\nview = { span = 1e-20, center = '" +
                    center + "' }",
                {32, 16});
    EXPECT_THAT(valuesOf(openCpuBackend(1)->escapesOf(scene)), testing::Each(0)) << center;
  }
}

TEST(DeepZoom, LoweringTheLimitCancelsALongReferenceOrbit) {
  Scene scene = sceneOf("mode = 'escape-time'\nview = { center = 0.1, span = 1e-30 }");
  scene.escapeTime.maxIterations = 1'000'000;
  const std::unique_ptr<Backend> backend = openCpuBackend(1);
  EXPECT_LT(backend->prepareEscapes(scene, true, -1, {}), 1);
  scene.escapeTime.maxIterations = 200;
  EXPECT_EQ(backend->prepareEscapes(scene, true, INFINITY, {}), 1);
  // Only the short one is the scene's own.
  EXPECT_EQ(backend->prepareEscapes(scene, false, -1, {}), 1);
}

}  // namespace
}  // namespace gb::test
