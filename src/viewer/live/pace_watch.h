// Measures in the background how fast a scene would be exported, and again when the scene changes.
#pragma once

#include "base/stopwatch.h"
#include "devices/choose.h"
#include "recording/quality.h"
#include "viewer/live/background_job.h"

namespace gb {

class PaceWatch {
 public:
  // `wake` is called from another thread when there is news.
  PaceWatch(Medium medium, const BackendRequest& backend, std::function<void()> wake)
      : medium_(medium), backend_(backend), wake_(std::move(wake)) {}

  // At each frame of the window. Throws, once, what stopped a measurement.
  void follow(const Scene& scene);
  [[nodiscard]] bool isMeasuring() const { return isDue_ || measuring_.isPending(); }
  // The latest, which may be of an earlier size.
  [[nodiscard]] const std::optional<ExportPace>& pace() const { return pace_; }

 private:
  Medium medium_;
  BackendRequest backend_;
  std::function<void()> wake_;
  std::optional<ImageSize> size_;
  Stopwatch sinceChange_;
  bool isDue_ = true;
  std::optional<ExportPace> pace_;
  BackgroundJob<ExportPace> measuring_;
};

}  // namespace gb
