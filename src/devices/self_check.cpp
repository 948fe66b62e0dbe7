#include "devices/self_check.h"

#include <array>
#include <cmath>

#include "backend/cpu/cpu_backend.h"
#include "backend/reference/reference_backend.h"
#include "scene_io/scene_draft.h"

namespace gb {
namespace {

struct CheckScene {
  std::string_view name;
  std::int64_t samples;
  std::string_view text;
};

// Between them they take each path, both precisions and the way between them, and each mode.
constexpr std::array<CheckScene, 11> kCheckScenes{{
    {"quadratic", 100'000,
     "channel = [{ max_iterations = 200 }, { min_iterations = 5, max_iterations = 30 }]"},
    {"polynomial", 100'000,
     "orbit.formula = '0.3w^3 + (0.4+0.2i)*w^2 + w + c'\nview.tilt.zr_cr = 30\nchannel.max_iterations = 60"},
    {"compiled formula", 50'000,
     "orbit = { formula = 'z^2.3 + sin(c)', start = 'c', branch = 'arg-c' }\nchannel.max_iterations = 20"},
    {"the z before", 50'000,
     "orbit = { formula = 'z^2 + c - 0.5*previous', converge = 0.01 }\nchannel.max_iterations = 30"},
    {"double", 100'000, "sampling.precision = 'double'\nview.rotation = 30\nchannel.max_iterations = 100"},
    // Between the cardioid and the disc, an orbit takes about pi / im(c) steps.
    {"long orbits", 500,
     "sampling = { region = [-0.750006, 0.002, -0.749998, 0.005], precision = 'single' }\nchannel = { min_iterations = 500, max_iterations = 5000 }"},
    {"promotion to double", 64,
     "orbit.formula = 'z + c/17000'\nsampling.region = [1, -1, 1.5, 1]\nchannel.max_iterations = 40000"},
    {"zoom", 400'000, "view = { center = '-0.1+0.8i', span = 0.04 }\nchannel.max_iterations = 40"},
    {"anti", 100'000, "mode = 'anti-buddhabrot'\nchannel.max_iterations = 40"},
    {"escape-time", 1, "mode = 'escape-time'"},
    {"deep zoom", 1, "mode = 'escape-time'\nview = { center = '1i', span = '1e-20' }"},
}};

}  // namespace

// The CPU draws the same samples, and on orbits this short only a few points round into another pixel.
void requireKnownAnswer(Backend& backend) {
  constexpr std::uint64_t kSamples = 8192;
  Scene scene;
  scene.image = {32, 32};
  scene.sampling.method = Method::kRandom;
  scene.channels[0].maxIterations = 20;
  const Grid got(backend.traced(scene, kSamples)->film());
  const Grid known(openCpuBackend(1)->traced(scene, kSamples)->film());
  double light = 0;
  double difference = 0;
  for (std::size_t pixel = 0; pixel < known.values().size(); ++pixel) {
    light += double{known.values()[pixel]};
    difference += double{std::abs(known.values()[pixel] - got.values()[pixel])};
  }
  if (!(difference <= 0.01 * light))
    throw DeviceError(backend.device() + " gave a wrong answer to a known question");
}

ReferenceCheck::ReferenceCheck(unsigned threads) : reference_(openReferenceBackend(threads)) {}

std::size_t ReferenceCheck::sceneCount() { return kCheckScenes.size(); }

std::vector<std::string_view> ReferenceCheck::differences(Backend& backend) {
  const auto agrees = [&](const CheckScene& check) {
    Scene scene = parseScene(check.text, std::string(check.name), {}).finish();
    scene.image = {96, 64};
    scene.sampling.samples = check.samples;
    if (scene.mode == Mode::kEscapeTime)
      return differingShare(backend.escapesOf(scene), reference_->escapesOf(scene), 1e-3F) <= 0.002;
    if (!known_.contains(check.name)) known_[check.name] = measureBlockLight(*reference_, scene);
    return compareLight(measureBlockLight(backend, scene), known_[check.name]).holds();
  };
  std::vector<std::string_view> names;
  for (const CheckScene& check : kCheckScenes) {
    if (!agrees(check)) names.push_back(check.name);
  }
  return names;
}

}  // namespace gb
