// Turns a condition, such as a signal or a deadline, into a stop request for work that is under way.
#pragma once

#include <condition_variable>
#include <functional>
#include <mutex>
#include <stop_token>
#include <thread>

namespace gb {

class Watchdog {
 public:
  // A thread of its own asks `isDue` a hundred times a second, until it is true.
  explicit Watchdog(std::function<bool()> isDue)
      : thread_([this, isDue = std::move(isDue)](const std::stop_token& isOver) {
          std::mutex mutex;
          std::condition_variable_any woken;
          std::unique_lock lock(mutex);
          while (!isOver.stop_requested()) {
            if (isDue()) return static_cast<void>(stop_.request_stop());
            woken.wait_for(lock, isOver, std::chrono::milliseconds(10), [] { return false; });
          }
        }) {}

  [[nodiscard]] std::stop_token token() const { return stop_.get_token(); }

 private:
  std::stop_source stop_;
  std::jthread thread_;
};

}  // namespace gb
