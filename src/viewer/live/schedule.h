// What the tracing thread does next, as a function of its state and the time alone. Times are in seconds.
#pragma once

#include "session/progress.h"

namespace gb {

// What the window has asked for.
struct Wishes {
  bool hasScene = false;
  // The counts in hand do not serve its scene.
  bool needsNewCounts = false;
  // Its limits or its colours are new.
  bool hasChanged = false;
  bool wantsAnotherPreview = false;
  bool switchesBackend = false;
  bool saves = false;
  bool isPaused = false;
  bool quits = false;
};

// How far the work on one scene has come.
struct Course {
  enum class Stage : std::uint8_t { kIdle, kPreviewing, kTracing };
  Stage stage = Stage::kIdle;

  // The full picture waits until then, as the hand may only have paused. Not set while a preview is due.
  std::optional<double> restEnd{};
  // With this many samples the full picture is better than the previews, or for escape times whole.
  std::uint64_t smoothAt = 0;

  bool isEscapeTime = false;
  Progress progress{};
  bool isDone = false;
  // There are samples or colours that the last frame lacks.
  bool hasNews = false;
  // In the seconds of `progress`.
  double nextFrame = 0;
  double nextNoise = 0;
  // See Frame::maturity.
  double maturity = 0;

  [[nodiscard]] bool beatsPreview() const;
  [[nodiscard]] bool isNoiseDue() const { return isDone || progress.seconds >= nextNoise; }
  [[nodiscard]] double stepSeconds() const;
  [[nodiscard]] Course afterPreview(double now, std::uint64_t samplesToBeatIt) const;
  // `measured` is the progress with its noise up to date, if that was due.
  [[nodiscard]] Course afterFrame(const Progress& measured) const;
};

enum class Action : std::uint8_t {
  // Until a wish changes, or the rest ends.
  kWait,
  kQuit,
  kSwitchBackend,
  kBegin,
  kPreview,
  kOpenSession,
  kAdoptChange,
  kPublish,
  kSave,
  kTrace,
};

Action nextAction(const Wishes& wishes, const Course& course, double now);

}  // namespace gb
