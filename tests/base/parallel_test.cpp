#include "base/parallel.h"

#include <atomic>
#include <thread>

#include "base/platform.h"
#include "support/scenes.h"

namespace gb::test {
namespace {

TEST(Threads, AreKeptBetweenCalls) {
  std::array<int, 3> calls{};
  for (int call = 0; call < 5; ++call) {
    onThreads(3, [&](unsigned thread) {
      thread_local int ownCalls = 0;
      calls.at(thread) = ++ownCalls;
    });
  }
  EXPECT_THAT(calls, testing::Each(5));
}

TEST(Threads, HelpersYieldWithTheirCallerAndLetItEnd) {
  std::array<int, 2> priorities{};
  std::thread([&] {
    yieldToOtherThreads();
    onThreads(2, [&](unsigned thread) { priorities.at(thread) = threadPriority(); });
  }).join();
  EXPECT_NE(priorities[0], 0);
  EXPECT_EQ(priorities[1], priorities[0]);
}

TEST(Threads, NestAndPassOnAFailureOnceAllHaveEnded) {
  std::atomic<int> done = 0;
  const auto work = [&](unsigned thread) {
    parallelFor(2, 10, [&](std::size_t, unsigned) { ++done; });
    if (thread == 1) throw InputError("planted");
  };
  EXPECT_EQ(errorOf([&] { onThreads(3, work); }), "planted");
  EXPECT_EQ(done, 30);
}

}  // namespace
}  // namespace gb::test
