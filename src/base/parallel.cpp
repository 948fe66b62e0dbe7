#include "base/parallel.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <vector>

namespace gb {

void onThreads(unsigned threads, const std::function<void(unsigned)>& work) {
  std::vector<std::future<void>> others;
  for (unsigned thread = 1; thread < threads; ++thread) {
    others.push_back(std::async(std::launch::async, std::cref(work), thread));
  }
  work(0);
  for (std::future<void>& other : others) other.get();
}

void parallelFor(unsigned threads, std::size_t count,
                 const std::function<void(std::size_t, unsigned)>& work) {
  std::atomic<std::size_t> next = 0;
  onThreads(static_cast<unsigned>(std::min<std::size_t>(threads, count)), [&](unsigned thread) {
    for (std::size_t index = next++; index < count; index = next++) work(index, thread);
  });
}

}  // namespace gb
