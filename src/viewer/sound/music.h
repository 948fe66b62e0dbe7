// The scene's sound in the window: it reads and measures it in the background, and plays it with the picture.
#pragma once

#include "sound/analysis.h"
#include "sound/beats.h"
#include "viewer/live/background_job.h"
#include "viewer/model/editor.h"
#include "viewer/model/message.h"
#include "viewer/sound/speaker.h"

namespace gb {

class Music {
 public:
  // `wake` is called from another thread when there is news.
  Music(unsigned threads, std::function<void(Message)> tell, std::function<void()> wake);

  // Once it has been read, it becomes the scene's sound. A file that cannot be read changes nothing.
  void offer(const Path& file);
  // At each frame of the window.
  void follow(Editor& editor);
  // Moves a playing playhead on: by the sound device's clock if there is one, and else by that many seconds.
  void advance(Playhead& playhead, const Animation& animation, double seconds);

  // Null unless the scene's sound has been read.
  [[nodiscard]] std::shared_ptr<const Sound> sound() const { return recorded_ ? recorded_->sound : nullptr; }
  [[nodiscard]] const SoundAnalysis* analysis() const { return recorded_ ? &recorded_->analysis : nullptr; }
  [[nodiscard]] bool isReading() const { return reading_.isPending(); }
  // In seconds of the sound: those of the scene's tempo if it has one, and else those that were found.
  [[nodiscard]] const Beats& beats() const { return beats_; }

 private:
  struct Recorded {
    std::shared_ptr<const Sound> sound;
    SoundAnalysis analysis;
    Beats beats;
  };

  void read(const Path& file, const std::set<SoundBand>& bands);
  void takeResult(Editor& editor);
  void adopt(Editor& editor, const Path& file) const;
  void markBeats(const Animation& animation);
  void keepSpeakerWith(const Playhead& playhead, const Animation& animation);

  unsigned threads_;
  std::function<void(Message)> tell_;
  std::function<void()> wake_;
  // The scene's, whether it could be read or not.
  Path file_;
  std::optional<Recorded> recorded_;
  std::optional<Path> offered_;
  Beats beats_;
  // The tempo, the first beat and the end that beats_ is for.
  std::optional<std::array<double, 3>> marked_;

  std::unique_ptr<Speaker> speaker_;
  bool hasTriedSpeaker_ = false;
  // The start, the length and the playhead's clock, while the speaker plays.
  std::optional<std::array<double, 3>> playing_;

  BackgroundJob<Recorded> reading_;
};

}  // namespace gb
