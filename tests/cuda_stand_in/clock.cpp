#include "cuda_stand_in/runtime.h"

#include <sys/syscall.h>
#include <unistd.h>

#include <cstdint>
#include <cstdlib>
#include <ctime>
#include <mutex>

namespace stand_in {
namespace {

constexpr std::int64_t kNanosecondsInASecond = 1'000'000'000;

struct ModelClock {
  std::mutex mutex;
  // It stands still while there are any.
  int launches = 0;
  std::int64_t stoppedAt = 0;
  std::int64_t behind = 0;
};

ModelClock& modelClock() {
  static constinit ModelClock only;
  return only;
}

bool isReporting() { return std::getenv("STAND_IN_REPORT") != nullptr; }

std::int64_t realNanoseconds() {
  timespec now{};
  syscall(SYS_clock_gettime, CLOCK_MONOTONIC, &now);
  return now.tv_sec * kNanosecondsInASecond + now.tv_nsec;
}

}  // namespace

void runInModelTime(const std::function<double()>& launch) {
  if (!isReporting()) return static_cast<void>(launch());
  ModelClock& clock = modelClock();
  std::unique_lock lock(clock.mutex);
  if (clock.launches++ == 0) clock.stoppedAt = realNanoseconds();
  lock.unlock();
  const double seconds = launch();
  lock.lock();
  clock.behind -= static_cast<std::int64_t>(seconds * kNanosecondsInASecond);
  if (--clock.launches == 0) clock.behind += realNanoseconds() - clock.stoppedAt;
}

}  // namespace stand_in

// NOLINTNEXTLINE(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
extern "C" int clock_gettime(clockid_t which, timespec* time) noexcept {
  using namespace stand_in;
  if (which != CLOCK_MONOTONIC || !isReporting())
    return static_cast<int>(syscall(SYS_clock_gettime, which, time));
  ModelClock& clock = modelClock();
  const std::scoped_lock lock(clock.mutex);
  const std::int64_t now = (clock.launches > 0 ? clock.stoppedAt : realNanoseconds()) - clock.behind;
  *time = {now / kNanosecondsInASecond, now % kNanosecondsInASecond};
  return 0;
}
