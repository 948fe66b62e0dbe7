#include "cli/jobs.h"

#include <fmt/format.h>

#include "animation/stills.h"
#include "fit/fit.h"
#include "scene/numbers.h"
#include "sound/analysis.h"
#include "still/scene_source.h"

namespace gb {
namespace {

// A scene whose sound is missing still opens.
void hearOrWarn(SessionSetup& setup, const Notify& warn) {
  try {
    hearPulses(setup.scene.animation, setup.threads);
  } catch (const std::runtime_error& error) {
    warn(fmt::format("{}, so the pulses add nothing", error.what()));
  }
}

void noteOnSound(const Recording& recording, const Notify& note) {
  const Animation& animation = recording.scene.animation;
  if (animation.sound.empty() && !animation.pulses.empty())
    note("There is no animation.sound, so the pulses add nothing");
  if (!recording.sound) return;
  const double left = std::max(0.0, recording.sound->seconds() - animation.soundStart);
  if (left * animation.fps < static_cast<double>(recording.range().last))
    note(fmt::format("The sound ends after {} of the animation, and silence follows", describeSeconds(left)));
  for (const SoundBand& band : bandsOf(animation)) {
    if (std::ranges::max(animation.heard.levels->at(band)) == 0)
      note(fmt::format("The sound is silent from {} to {} Hz, so that pulse adds nothing", band[0], band[1]));
  }
}

}  // namespace

SceneSource sourceOf(const Arguments& arguments) {
  return arguments.scene ? openScene(*arguments.scene) : SceneSource{};
}

SessionSetup setupOf(const Arguments& arguments, SceneSource source, const Notify& warn) {
  const bool setsSamples = applyEdits(source.draft, arguments.edits);
  SessionSetup setup{source.draft.finish(), arguments.limits, arguments.backend.threads};
  if (arguments.fits) hearOrWarn(setup, warn);
  if (arguments.fits) setup.scene = at({.file = "--fit"}, [&] { return fitted(setup.scene, setup.threads); });
  if (const double noise = arguments.limits.noise.value_or(0); noise >= 1)
    warn(fmt::format("--noise {0} is {1}%, which the first samples reach; for {0}%, write --noise {0}%",
                     noise, 100 * noise));
  if (setsSamples) setup.limits.samples = static_cast<std::uint64_t>(setup.scene.sampling.samples);
  for (const std::string& warning : source.draft.warnings()) warn(warning);
  return setup;
}

SessionSetup stillSetupOf(const Arguments& arguments, SceneSource source, const Notify& warn) {
  SessionSetup setup = setupOf(arguments, std::move(source), warn);
  if (!arguments.fits) hearOrWarn(setup, warn);
  setup.scene = validStillAt(setup.scene, arguments.time.value_or(0));
  return setup;
}

Outputs outputsOf(const Arguments& arguments, const Scene& still) {
  for (const Path& output : arguments.outputs) checkOutput(output, still);
  return {arguments.outputs, arguments.depth, arguments.checkpointSeconds};
}

Recording recordingOf(const Arguments& arguments, const SessionSetup& setup, const Notify& note) {
  if (arguments.outputs.empty())
    throw InputError("animate needs a file to write, as in -o video.mp4 or -o frames/%04d.png");
  const Scene& scene = setup.scene;
  Recording recording{scene,          setup.limits, arguments.outputs, arguments.frames, arguments.resume,
                      arguments.depth};
  prepareRecording(recording, setup.threads);
  noteOnSound(recording, note);
  if (!scene.animation.moves()) note("The scene has no tracks, spins or pulses, so all frames will be alike");
  if (scene.mode == Mode::kEscapeTime && scene.animation.shutter > 0 && scene.escapeTime.supersample == 1)
    note("An escape-time picture is blurred only if escape_time.supersample is above 1");
  return recording;
}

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

}  // namespace gb
