// Renders a file in the background, on a back end of its own.
#pragma once

#include <atomic>
#include <future>
#include <thread>

#include "backend/choose.h"
#include "io/files.h"
#include "viewer/message.h"

namespace gb {

// Destroying it cancels it, and then no file is changed.
class ExportJob {
 public:
  // Throws InputError if the file could not be written. `wake` is called as the work goes on.
  ExportJob(const Scene& scene, const Path& path, int depth, const BackendRequest& backend,
            const std::function<void()>& wake);

  [[nodiscard]] float share() const { return share_; }
  // Once, when it has ended.
  std::optional<Message> takeOutcome();

 private:
  std::atomic<float> share_ = 0;
  std::promise<Message> ended_;
  std::future<Message> outcome_;
  std::jthread thread_;
};

}  // namespace gb
