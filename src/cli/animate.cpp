#include <fmt/format.h>

#include <utility>

#include "base/platform.h"
#include "base/watchdog.h"
#include "cli/commands.h"
#include "distributed/distributed.h"
#include "recording/quality.h"
#include "scene/numbers.h"

namespace gb {
namespace {

// The option that would shorten it most.
std::string shorteningOf(const Recording& recording) {
  const Scene& scene = recording.scene;
  const Limits limits = recording.limits.orSamplesOf(scene);
  const Scene good = withQuality(scene, Quality::kGood, Medium::kVideo);
  if (scene.mode != Mode::kEscapeTime) {
    if (limits.seconds) return "a lower --time";
    if (limits.noise) return "a higher --noise, with --denoise,";
    if (limits.samples > static_cast<std::uint64_t>(2 * good.sampling.samples))
      return fmt::format("--samples {:.0e} --denoise", static_cast<double>(good.sampling.samples));
  }
  return fmt::format("--size {}x{}", (scene.image.width + 1) / 2, (scene.image.height + 1) / 2);
}

// Once, as soon as enough has been traced to tell, and only if the wait is long.
class Forecast {
 public:
  void follow(const Recording& recording, const RecordingProgress& progress, Console& console) {
    constexpr double kSecondsToTell = 2.5;
    constexpr double kLongWait = 30;
    if (progress.seconds < kSecondsToTell || progress.share() == 0 || std::exchange(isMade_, true)) return;
    if (const double seconds = progress.seconds / progress.share(); seconds > kLongWait)
      console.note(fmt::format("The {} frames will take about {}; {} would shorten that", progress.frames,
                               describeRoughly(seconds), shorteningOf(recording)));
  }

 private:
  bool isMade_ = false;
};

}  // namespace

int runAnimate(const Arguments& arguments) {
  Console console(arguments.quiet);
  const Recording recording =
      recordingOf(arguments, setupOf(arguments, sourceOf(arguments), printWarning), console.noter());
  const std::unique_ptr<Backend> backend = openBackend(arguments.backend, console.noter());
  catchInterrupts();
  const Watchdog interrupt(wasInterrupted);
  std::size_t failuresTold = 0;
  Forecast forecast;
  const auto show = [&](const RecordingProgress& progress) {
    while (failuresTold < progress.failures.size()) printError(progress.failures[failuresTold++]);
    forecast.follow(recording, progress, console);
    console.showProgress(progress.share(), progress.seconds, progress.text());
  };
  orderRecording(*arguments.ranks, recording);
  const RecordingProgress made =
      record(recording, *backend, arguments.backend.threads, interrupt.token(), show, *arguments.ranks);

  console.note(fmt::format("{}{}{}, in {} on {} ({})", made.done < made.frames ? "Stopped at " : "",
                           made.text(), made.kept > 0 ? fmt::format(" ({} kept)", made.kept) : "",
                           describeSeconds(made.seconds), backend->name(), backend->device()));
  for (const Path& output : made.written) console.note("Wrote " + output.string());
  if (!made.failures.empty()) return kExitFailed;
  if (made.done < made.frames) return kExitInterrupted;
  if (const std::optional<Advice> advice = adviseOnFrames(recording, made.sight))
    printWarning(advice->text());
  return kExitDone;
}

}  // namespace gb
