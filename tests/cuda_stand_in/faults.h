// What the stand-in pretends. The emulated program reads it from STAND_IN_CUDA, as in
// "devices=2,fail-launch=9".
#pragma once

#include <atomic>
#include <cstddef>

namespace stand_in {

struct Faults {
  int devices = 1;
  // 0 means that there is no driver.
  int driverVersion = 13000;
  std::size_t memory = std::size_t{4} << 30U;
  // From this launch on, counted from 1, everything fails, as after a real kernel's crash. 0: never.
  long failLaunch = 0;
  bool wrongAnswers = false;
  bool failInterop = false;
};

struct Usage {
  std::atomic<long> launches = 0;
  std::atomic<std::size_t> bytesToHost = 0;
  std::atomic<long> allocations = 0;
  std::atomic<int> liveAllocations = 0;
};

// Also zeroes the counts of launches and bytes.
void pretend(const Faults& faults);
const Faults& faults();
Usage& usage();

}  // namespace stand_in
