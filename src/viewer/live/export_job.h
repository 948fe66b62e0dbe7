// Renders a picture or an animation in the background, on a back end of its own.
#pragma once

#include <atomic>

#include "base/stopwatch.h"
#include "devices/choose.h"
#include "recording/recording.h"
#include "viewer/live/background_job.h"
#include "viewer/model/message.h"

namespace gb {

struct StillExport {
  Scene scene;
  Path path;
  int depth = 8;
  // To go on from.
  std::optional<Path> checkpoint{};
};

// Destroying it stops it. A picture is then not written, and a video holds the frames so far.
class ExportJob {
 public:
  // These throw if the file could not be written. `wake` is called as the work goes on.
  ExportJob(const StillExport& still, const BackendRequest& backend, std::function<void()> wake);
  ExportJob(Recording recording, const BackendRequest& backend, std::function<void()> wake);

  void stop() { work_.stop(); }
  // Has it pause for a moment from now, to leave the device to the previews.
  void yield() { yieldsUntil_ = seconds() + kYieldSeconds; }
  [[nodiscard]] double share() const { return share_; }
  [[nodiscard]] double seconds() const { return stopwatch_.seconds(); }
  // Once, when it has ended.
  std::optional<Message> takeOutcome() {
    return work_.isReady() ? std::optional(work_.take()) : std::nullopt;
  }

 private:
  void start(const BackendRequest& backend,
             const std::function<Message(Backend&, const std::stop_token&)>& work);
  // Called between steps of the work.
  void attend(double share, const std::stop_token& stop);

  static constexpr double kYieldSeconds = 0.3;

  std::function<void()> wake_;
  Stopwatch stopwatch_;
  std::atomic<double> share_ = 0;
  std::atomic<double> yieldsUntil_ = 0;
  BackgroundJob<Message> work_;
};

}  // namespace gb
