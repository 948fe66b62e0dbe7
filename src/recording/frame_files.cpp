#include "recording/frame_files.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/bytes.h"
#include "image_io/exr.h"
#include "image_io/png.h"
#include "image_io/video.h"
#include "scene_io/scene_text.h"
#include "sound/analysis.h"

namespace gb {
namespace {

FrameNames namesOf(const Path& pattern) {
  const std::optional<FrameNames> names = FrameNames::of(pattern);
  if (!names) throw std::logic_error("this is no pattern");
  return *names;
}

bool isPng(const FrameNames& names) { return extensionOf(names[0]) == ".png"; }
bool holdsHeading(const FrameNames& names) { return isPng(names) || extensionOf(names[0]) == ".exr"; }

std::uint64_t identityOf(const Recording& recording) {
  const Limits& limits = recording.limits;
  // A count that repeats the scene's own is no other limit.
  const bool setsSamplesAside = !limits.samples && limits != Limits{};
  // The frames depend on what the pulses hear, and not on the sound's name.
  Scene scene = recording.scene;
  scene.animation.sound.clear();
  std::string heard;
  for (const SoundBand& band : bandsOf(scene.animation)) {
    if (const BandLevels* levels = scene.animation.heard.levels.get();
        levels != nullptr && levels->contains(band))
      heard += bytesOf<float>(levels->at(band));
  }
  return fingerprintOf(fmt::format("{}{} {} {} {} {}", formatScene(scene), heard, setsSamplesAside,
                                   limits.seconds.value_or(0), limits.noise.value_or(0), recording.depth));
}

}  // namespace

FrameFiles::FrameFiles(const Recording& recording)
    : fingerprint_(identityOf(recording)), depth_(recording.depth) {
  for (const Path& output : recording.outputs) {
    const std::optional<FrameNames> names = FrameNames::of(output);
    if (names && !isCheckpointName(output) && (!isVideoName(output) || extensionOf(output) == ".gif")) {
      checkFormat(output, recording.scene);
      healthy_.push_back(output);
    } else if (isVideoName(output)) {
      videos_.push_back(output);
    } else {
      throw InputError("an animation is a .mp4, .webm or .gif, or numbered frames such as out/%04d.png",
                       {.file = output.string()});
    }
  }
  std::ranges::stable_sort(healthy_, {}, [](const Path& pattern) { return holdsHeading(namesOf(pattern)); });
  std::ranges::transform(healthy_, std::back_inserter(names_), namesOf);
  if (recording.keepsFinishedFrames && std::ranges::none_of(names_, videos_.empty() ? holdsHeading : isPng)) {
    throw InputError(
        "only numbered PNG or EXR frames can be kept, and a video is made again from the PNGs; add an output such as frames/%04d.png",
        {.file = "--resume"});
  }
}

bool FrameFiles::needDensities() const {
  return !std::ranges::all_of(names_, [](const FrameNames& names) { return holdsOnlyAPicture(names[0]); });
}

std::string FrameFiles::headingOf(std::size_t frame) const {
  return fmt::format("# Frame {} of animation {:016x}\n", frame, fingerprint_);
}

std::vector<std::string> FrameFiles::write(std::size_t frame, StillWriter& writer) {
  std::vector<std::string> failures;
  for (const Path& pattern : std::vector(healthy_)) {
    const Path path = namesOf(pattern)[frame];
    try {
      // An output that has failed may have an older file there, which no heading must vouch for.
      writer.write(path, depth_, healthy_.size() == names_.size() ? headingOf(frame) : "");
    } catch (const std::exception& error) {
      failures.push_back(describeUnwritten(path, error));
      std::erase(healthy_, pattern);
    }
  }
  return failures;
}

bool FrameFiles::isFinished(std::size_t frame, Picture* pixels) const {
  try {
    return std::ranges::all_of(names_, [&](const FrameNames& names) {
      if (!std::filesystem::is_regular_file(names[frame])) return false;
      return !holdsHeading(names) ||
             (isPng(names) ? readPngScene(names[frame], pixels) : readExrScene(names[frame]))
                 .starts_with(headingOf(frame));
    });
  } catch (const std::exception&) {
    // A damaged frame is traced again.
    return false;
  }
}

}  // namespace gb
