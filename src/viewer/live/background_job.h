// Work on a thread of its own, whose result the window picks up in a later frame.
#pragma once

#include <functional>
#include <future>
#include <thread>

namespace gb {

// Destroying it stops the work and waits for it, so it is declared after the members that the work uses.
template <class Result>
class BackgroundJob {
 public:
  // Replaces any earlier work. `wake` is called from the thread once isReady() holds.
  template <class Work>
  void start(const std::function<void()>& wake, Work work) {
    std::packaged_task<Result(const std::stop_token&)> task(std::move(work));
    result_ = task.get_future();
    thread_ = std::jthread([wake, task = std::move(task)](const std::stop_token& stop) mutable {
      task(stop);
      wake();
    });
  }
  void stop() { thread_.request_stop(); }
  // From start() to take() or dropResult().
  [[nodiscard]] bool isPending() const { return result_.valid(); }
  [[nodiscard]] bool isReady() const {
    return isPending() && result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
  }
  // Throws what the work threw.
  Result take() { return result_.get(); }
  void dropResult() { result_ = {}; }

 private:
  std::future<Result> result_;
  std::jthread thread_;
};

}  // namespace gb
