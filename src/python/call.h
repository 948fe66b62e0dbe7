// What a Python thread and the thread that works for it tell each other.
#pragma once

#include <mutex>
#include <stop_token>
#include <string>
#include <utility>
#include <vector>

#include "cli/console.h"

namespace gb {

class Call {
 public:
  // Files that were asked for still get what has been traced.
  void stop() { stopping_.request_stop(); }
  void abandon() {
    stop();
    abandoning_.request_stop();
  }
  [[nodiscard]] std::stop_token stopping() const { return stopping_.get_token(); }
  [[nodiscard]] std::stop_token abandoning() const { return abandoning_.get_token(); }

  void showProgress(double share, double seconds, std::string_view detail) {
    const std::scoped_lock lock(mutex_);
    progress_ = {share, progressLine(share, seconds, detail)};
  }
  // The share that is done, and a line about it.
  [[nodiscard]] std::pair<double, std::string> progress() const {
    const std::scoped_lock lock(mutex_);
    return progress_;
  }

  void warn(const std::string& text) {
    const std::scoped_lock lock(mutex_);
    warnings_.push_back(text);
  }
  // It must not outlive the call.
  Notify warner() {
    return [this](const std::string& text) { warn(text); };
  }
  std::vector<std::string> takeWarnings() {
    const std::scoped_lock lock(mutex_);
    return std::exchange(warnings_, {});
  }

 private:
  std::stop_source stopping_;
  std::stop_source abandoning_;
  mutable std::mutex mutex_;
  std::pair<double, std::string> progress_{0, "starting"};
  std::vector<std::string> warnings_;
};

}  // namespace gb
