// Records an animation, for the command line and the viewer alike.
#pragma once

#include "base/files.h"
#include "sound/sound.h"
#include "still/completion.h"

namespace gb {

// Both ends are included.
struct FrameRange {
  std::size_t first = 0;
  std::size_t last = 0;

  [[nodiscard]] std::size_t count() const { return last - first + 1; }
};

struct Recording {
  Scene scene;
  // For each frame.
  Limits limits{};
  // Videos, and patterns for numbered frames.
  std::vector<Path> outputs{};
  // If not set, all.
  std::optional<FrameRange> frames{};
  bool keepsFinishedFrames = false;
  int depth = 8;
  // The scene's, for the videos. prepareRecording() reads it if need be.
  std::shared_ptr<const Sound> sound{};

  [[nodiscard]] FrameRange range() const {
    return frames.value_or(FrameRange{0, scene.animation.frameCount() - 1});
  }
};

struct RecordingProgress {
  // These count the kept frames too.
  std::size_t frames = 0;
  std::size_t done = 0;
  std::size_t kept = 0;
  double seconds = 0;
  // At the end: kPicture if any frame showed one.
  Sight sight = Sight::kPicture;
  // Why each output that has failed did. The others go on.
  std::vector<std::string> failures{};
  // At the end: those that have not.
  std::vector<Path> written{};

  // In frames' worth of tracing, beside the finished frames: the frame under way and the probes of the white
  // level so far, and all the probes that there will be.
  double otherWorkDone = 0;
  double otherWork = 0;

  // Of the work that has to be done, as far as is known.
  [[nodiscard]] double share() const {
    if (done == frames) return 1;
    return std::min(1.0, (static_cast<double>(done - kept) + otherWorkDone) /
                             (static_cast<double>(frames - kept) + otherWork));
  }
  // Such as "12 of 90 frames".
  [[nodiscard]] std::string text() const;
};

// Reads and measures the sound, and throws if the recording cannot be made. Only then does it make folders.
void prepareRecording(Recording& recording, unsigned threads);

// After a stop request, or any failure but its own, a video holds the frames so far. `show` is called a few
// times a second. The ranks must all call this, and take the frames in turn.
RecordingProgress record(const Recording& recording, Backend& backend, unsigned threads,
                         const std::stop_token& stop,
                         const std::function<void(const RecordingProgress&)>& show,
                         Communicator& ranks = soloCommunicator());

}  // namespace gb
