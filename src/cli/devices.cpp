#include <fmt/format.h>

#include <array>

#include "backend/reference/reference_backend.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/device_list.h"
#include "render/agreement.h"

namespace gb {
namespace {

struct CheckScene {
  std::string_view name;
  std::string_view text;
};

// Between them they take every kernel: each path, both precisions, and each mode.
constexpr std::array<CheckScene, 7> kCheckScenes{{
    {"quadratic", "channel = [{ max_iterations = 200 }, { min_iterations = 5, max_iterations = 30 }]"},
    {"polynomial",
     "orbit.formula = '0.3w^3 + (0.4+0.2i)*w^2 + w + c'\nview.tilt.zr_cr = 30\nchannel.max_iterations = 60"},
    {"program",
     "orbit = { formula = 'z^2.3 + sin(c)', start = 'c', branch = 'arg-c' }\nchannel.max_iterations = 20"},
    {"double", "sampling.precision = 'double'\nview.rotation = 30\nchannel.max_iterations = 100"},
    {"zoom", "view = { center = '-0.1+0.8i', span = 0.2 }\nchannel.max_iterations = 40"},
    {"anti", "mode = 'anti-buddhabrot'\nchannel.max_iterations = 40"},
    {"escape-time", "mode = 'escape-time'"},
}};

bool escapeTimesAgree(Backend& backend, Backend& reference, const Scene& scene) {
  EscapeMap got(scene.image);
  EscapeMap wanted(scene.image);
  backend.traceEscapes(scene, {.count = scene.image.rows()}, got, {});
  reference.traceEscapes(scene, {.count = scene.image.rows()}, wanted, {});
  std::size_t different = 0;
  for (std::size_t pixel = 0; pixel < scene.image.pixels(); ++pixel) {
    different += got.times()[pixel] != wanted.times()[pixel] ||
                         std::abs(got.smooth()[pixel] - wanted.smooth()[pixel]) > 1e-3F
                     ? 1U
                     : 0U;
  }
  return different <= scene.image.pixels() / 500;
}

class Checker {
 public:
  explicit Checker(unsigned threads) : reference_(openReferenceBackend(threads)) {}

  bool check(const ListedDevice& device) {
    std::vector<std::string_view> wrong;
    try {
      const std::unique_ptr<Backend> backend = openBackend(device.request, {});
      for (const CheckScene& scene : kCheckScenes) {
        if (!agrees(*backend, scene)) wrong.push_back(scene.name);
      }
    } catch (const DeviceError& error) {
      printResult(fmt::format("{:<11}FAILS: {}\n", "", error.what()));
      return false;
    }
    printResult(wrong.empty()
                    ? fmt::format("{:<11}agrees with the reference on {} scenes\n", "", kCheckScenes.size())
                    : fmt::format("{:<11}DIFFERS from the reference on: {}\n", "", fmt::join(wrong, ", ")));
    return wrong.empty();
  }

 private:
  bool agrees(Backend& backend, const CheckScene& check) {
    Scene scene = parseScene(check.text, std::string(check.name), {}).finish();
    scene.image = {96, 64};
    scene.sampling.samples = 200'000;
    if (scene.mode == Mode::kEscapeTime) return escapeTimesAgree(backend, *reference_, scene);
    if (!known_.contains(check.name)) known_[check.name] = measureBlockLight(*reference_, scene);
    return compareLight(measureBlockLight(backend, scene), known_[check.name]).holds();
  }

  std::unique_ptr<Backend> reference_;
  std::map<std::string_view, BlockLight> known_;
};

}  // namespace

int runDevices(const Arguments& arguments) {
  Checker checker(arguments.backend.threads);
  int status = kExitDone;
  for (const ListedDevice& device : listDevices(arguments.backend)) {
    const FoundGpu& found = device.found;
    std::string text = found.name;
    if (!found.problem.empty()) text += (text.empty() ? "unusable: " : "; unusable: ") + found.problem;
    if (found.isSoftware) text += "; a software driver, which auto never chooses";
    printResult(fmt::format("{:<11}{}\n", device.label, text));
    const bool checks =
        arguments.check && found.problem.empty() && device.request.kind != BackendKind::kReference;
    if (checks && !checker.check(device)) status = kExitFailed;
  }
  return status;
}

}  // namespace gb
