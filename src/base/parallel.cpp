#include "base/parallel.h"

#include <algorithm>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <memory>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "base/platform.h"

namespace gb {
namespace {

class Helper {
 public:
  // Nobody waits for its thread: on Windows, a thread that is ending holds a lock that another needs to end.
  struct Dismiss {
    std::shared_ptr<Helper> sharedWithItsThread;

    void operator()(Helper* helper) const {
      const std::scoped_lock lock(helper->mutex_);
      helper->quits_ = true;
      helper->changed_.notify_all();
    }
  };
  using Hired = std::unique_ptr<Helper, Dismiss>;

  static Hired hire() {
    const auto helper = std::make_shared<Helper>();
    std::thread(&Helper::serve, helper, threadPriority()).detach();
    return {helper.get(), Dismiss{helper}};
  }

  void begin(const std::function<void(unsigned)>& work, unsigned number) {
    {
      const std::scoped_lock lock(mutex_);
      work_ = &work;
      number_ = number;
    }
    changed_.notify_all();
  }

  // Returns what the work threw, or null.
  std::exception_ptr await() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return work_ == nullptr; });
    return std::exchange(failure_, nullptr);
  }

 private:
  void serve(int priority) {
    // On Windows a new thread does not inherit it.
    setThreadPriority(priority);
    std::unique_lock lock(mutex_);
    while (true) {
      changed_.wait(lock, [&] { return work_ != nullptr || quits_; });
      if (quits_) return;
      lock.unlock();
      try {
        (*work_)(number_);
      } catch (...) {
        failure_ = std::current_exception();
      }
      lock.lock();
      work_ = nullptr;
      changed_.notify_all();
    }
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  const std::function<void(unsigned)>* work_ = nullptr;
  unsigned number_ = 0;
  std::exception_ptr failure_;
  bool quits_ = false;
};

// Each calling thread keeps its own, so they have its priority, and no caller waits for another's work.
class IdleHelpers {
 public:
  IdleHelpers& operator=(IdleHelpers&&) = delete;
  ~IdleHelpers() { forgetIfForked(); }

  Helper::Hired take() {
    forgetIfForked();
    if (helpers_.empty()) return Helper::hire();
    Helper::Hired helper = std::move(helpers_.back());
    helpers_.pop_back();
    return helper;
  }

  void giveBack(Helper::Hired helper) { helpers_.push_back(std::move(helper)); }

 private:
  // A forked process has the objects without their threads, and would wait for ever.
  void forgetIfForked() {
    if (const long now = processId(); std::exchange(process_, now) == now) return;
    for (Helper::Hired& helper : helpers_) std::ignore = helper.release();
    helpers_.clear();
  }

  long process_ = processId();
  std::vector<Helper::Hired> helpers_;
};

}  // namespace

void onThreads(unsigned threads, const std::function<void(unsigned)>& work) {
  if (threads <= 1) return work(0);
  auto& idle = perThread<IdleHelpers>();
  std::vector<Helper::Hired> helpers(threads - 1);
  std::ranges::generate(helpers, [&] { return idle.take(); });
  for (unsigned thread = 1; thread < threads; ++thread) helpers[thread - 1]->begin(work, thread);
  std::exception_ptr first;
  try {
    work(0);
  } catch (...) {
    first = std::current_exception();
  }
  for (; !helpers.empty(); helpers.pop_back()) {
    if (const std::exception_ptr failure = helpers.back()->await(); !first) first = failure;
    idle.giveBack(std::move(helpers.back()));
  }
  if (first) std::rethrow_exception(first);
}

void parallelFor(unsigned threads, std::size_t count,
                 const std::function<void(std::size_t, unsigned)>& work) {
  std::atomic<std::size_t> next = 0;
  onThreads(static_cast<unsigned>(std::min<std::size_t>(threads, count)), [&](unsigned thread) {
    for (std::size_t index = next++; index < count; index = next++) work(index, thread);
  });
}

}  // namespace gb
