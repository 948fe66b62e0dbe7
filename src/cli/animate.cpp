#include <fmt/format.h>

#include "animation/stills.h"
#include "base/platform.h"
#include "cli/commands.h"
#include "distributed/distributed.h"
#include "scene/numbers.h"

namespace gb {

namespace {

// Passing through an odd scene is no fault, so the advice must hold throughout. A dive may end too deep.
std::optional<Advice> adviseOnFrames(const Recording& recording, Sight sight) {
  const auto adviceAt = [&](std::size_t frame) {
    return adviseOn(stillAt(recording.scene, static_cast<double>(frame) / recording.scene.animation.fps),
                    sight);
  };
  const auto [first, last] = recording.range();
  std::optional<Advice> advice = adviceAt(last);
  const bool holds =
      advice && (advice->isOfPrecision || (adviceAt(first) && adviceAt(first + (last - first) / 3)));
  return holds ? advice : std::nullopt;
}

}  // namespace

int runAnimate(const Arguments& arguments) {
  const SessionSetup setup = setupOf(arguments, sourceOf(arguments));
  if (arguments.outputs.empty())
    throw InputError("animate needs a file to write, as in -o video.mp4 or -o frames/%04d.png");
  const Recording recording{setup.scene,      setup.limits,     arguments.outputs,
                            arguments.frames, arguments.resume, arguments.depth};
  prepareRecording(recording);

  Console console(arguments.quiet);
  const Scene& scene = recording.scene;
  if (!scene.animation.moves()) console.note("The scene has no tracks or spins, so all frames will be alike");
  if (scene.mode == Mode::kEscapeTime && scene.animation.shutter > 0 && scene.escapeTime.supersample == 1)
    console.note("An escape-time picture is blurred only if escape_time.supersample is above 1");
  const std::unique_ptr<Backend> backend = openBackend(arguments, console);
  catchInterrupts();
  std::stop_source stopping;
  const auto show = [&](const RecordingProgress& progress) {
    if (wasInterrupted()) stopping.request_stop();
    console.showProgress(progress.share(), progress.seconds,
                         fmt::format("{} of {} frames", progress.done, progress.frames));
  };
  orderRecording(*arguments.ranks, recording);
  const RecordingProgress made =
      record(recording, *backend, arguments.backend.threads, stopping.get_token(), show, *arguments.ranks);

  console.note(fmt::format("{}{} of {} frames{}, in {} on {} ({})",
                           made.done < made.frames ? "Stopped at " : "", made.done, made.frames,
                           made.kept > 0 ? fmt::format(" ({} kept)", made.kept) : "",
                           describeSeconds(made.seconds), backend->name(), backend->device()));
  if (made.done > 0) {
    for (const Path& output : recording.outputs) console.note("Wrote " + output.string());
  }
  if (const std::optional<Advice> advice = adviseOnFrames(recording, made.sight))
    printWarning(advice->text());
  return made.done < made.frames ? kExitInterrupted : kExitDone;
}

}  // namespace gb
