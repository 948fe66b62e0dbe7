// Runs work on several threads and waits for it. The threads are kept for the next call.
#pragma once

#include <cstddef>
#include <functional>

namespace gb {

// Calls `work(thread)` for each thread in [0, threads); the caller is thread 0. Rethrows the first exception.
void onThreads(unsigned threads, const std::function<void(unsigned thread)>& work);

// Calls `work(index, thread)` for each index in [0, count), in no fixed order.
void parallelFor(unsigned threads, std::size_t count,
                 const std::function<void(std::size_t index, unsigned thread)>& work);

}  // namespace gb
