#include "viewer/sound/music.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "viewer/model/beat_editing.h"

namespace gb {
namespace {

// The named ones too, so that choosing one of those shows at once.
std::set<SoundBand> bandsToMeasure(const Animation& animation) {
  std::set<SoundBand> bands = bandsOf(animation);
  for (const NamedBand& named : kNamedBands) bands.insert(named.band);
  return bands;
}

}  // namespace

Music::Music(unsigned threads, std::function<void(Message)> tell, std::function<void()> wake)
    : threads_(threads), tell_(std::move(tell)), wake_(std::move(wake)) {}

void Music::offer(const Path& file) {
  const Path whole = std::filesystem::absolute(file).lexically_normal();
  offered_ = whole;
  read(whole, bandsToMeasure({}));
}

void Music::read(const Path& file, const std::set<SoundBand>& bands) {
  reading_.start(wake_, [file, bands, threads = threads_,
                         known = offered_ ? nullptr : sound()](const std::stop_token& stop) {
    Recorded recorded{known ? known : std::make_shared<Sound>(decodeSound(file, stop)), {}, {}};
    recorded.analysis = analyse(*recorded.sound, bands, threads, stop);
    if (!stop.stop_requested()) recorded.beats = findBeats(recorded.analysis.onsets);
    return recorded;
  });
}

void Music::adopt(Editor& editor, const Path& file) const {
  Animation& animation = editor.draft.animation;
  // Keyframes and spins have been made for the length that there is.
  const bool followsLength = animation.tracks.empty() && animation.spins.empty();
  animation.sound = file.string();
  animation.soundStart = animation.tempo = animation.firstBeat = 0;
  if (followsLength) lastAsLongAs(animation, *sound());
}

void Music::takeResult(Editor& editor) {
  const std::optional<Path> offered = std::exchange(offered_, std::nullopt);
  try {
    recorded_ = reading_.take();
  } catch (const std::exception& error) {
    return tell_({describeFailure(error), offered.has_value(), !offered});
  }
  if (offered) adopt(editor, file_ = *offered);
  if (offered && std::ranges::max(recorded_->analysis.peaks) == 0)
    tell_({.text = file_.string() + " is silent, so nothing will follow it.", .isWarning = true});
  playing_.reset();
  marked_.reset();
  editor.hear(std::make_shared<BandLevels>(recorded_->analysis.levels));
}

void Music::follow(Editor& editor) {
  if (reading_.isReady()) takeResult(editor);
  const Animation& animation = editor.valid().animation;
  if (const Path file = animation.soundFile().lexically_normal(); file != file_ && !offered_) {
    file_ = file;
    recorded_.reset();
    marked_.reset();
    reading_.dropResult();
    editor.hear(nullptr);
    if (!file.empty()) read(file, bandsToMeasure(animation));
  }
  if (recorded_ && !isReading() && !hasLevels(animation)) read(file_, bandsToMeasure(animation));
  markBeats(animation);
}

void Music::markBeats(const Animation& animation) {
  const std::array wanted{animation.tempo, animation.firstBeat, animation.soundStart + animation.duration};
  if (std::exchange(marked_, wanted) == wanted) return;
  if (animation.tempo > 0) {
    beats_ = Beats::evenly(animation.tempo, animation.firstBeat,
                           std::max(wanted[2], recorded_ ? sound()->seconds() : 0));
  } else {
    beats_ = recorded_ ? recorded_->beats : Beats{};
  }
}

void Music::keepSpeakerWith(const Playhead& playhead, const Animation& animation) {
  if (!playhead.plays || !recorded_) {
    if (speaker_) speaker_->stop();
    return playing_.reset();
  }
  try {
    if (!std::exchange(hasTriedSpeaker_, true)) speaker_ = std::make_unique<Speaker>();
  } catch (const std::runtime_error& error) {
    tell_({.text = std::string(error.what()) + ", so the window plays silently. Videos still get the sound.",
           .isWarning = true});
  }
  const std::array wanted{animation.soundStart, animation.duration, playhead.clock()};
  if (speaker_ && std::exchange(playing_, wanted) != wanted)
    speaker_->play(sound(), wanted[0], wanted[1], wanted[2]);
}

void Music::advance(Playhead& playhead, const Animation& animation, double seconds) {
  // From choosing a picture's time to the middle of its stay on screen.
  constexpr double kPictureDelay = 0.045;
  keepSpeakerWith(playhead, animation);
  if (const std::optional<double> heard = playing_ ? speaker_->heard() : std::nullopt)
    seconds = std::max(0.0, std::remainder(*heard + kPictureDelay - playhead.clock(), animation.duration));
  playhead.advance(seconds, animation);
  if (playing_) playing_->back() = playhead.clock();
}

}  // namespace gb
