#include "base/parallel.h"

#include <atomic>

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
