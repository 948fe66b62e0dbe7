// A stand-in for the CUDA runtime, which interprets the PTX that nvcc has put into the program.
//
// Queued work is done only when the host waits for it, which is the latest that a card may do it. The
// emulated program reads what to pretend from STAND_IN_CUDA, as in "devices=2,fail-launch=9".
#pragma once

#include <cstddef>
#include <map>
#include <string>

namespace stand_in {

struct Faults {
  int devices = 1;
  // 0 means that there is no driver.
  int driverVersion = 99000;
  std::size_t memory = std::size_t{4} << 30U;
  // 0 for a card with room for eight warps, which is quick to interpret.
  int multiprocessors = 0;
  // From this launch on, counted from 1, everything fails, as after a real kernel's crash. 0: never.
  long failLaunch = 0;
  // The same, once there is a file of this name.
  std::string failWhenThereIs{};
  // This one does nothing, and no error tells of it.
  long loseLaunch = 0;
  // The first so many cards give wrong answers.
  int wrongAnswers = 0;
  bool failInterop = false;
  // As a driver does that is older than NVRTC.
  bool refusePtx = false;
};

struct Usage {
  // Those that have run.
  long launches = 0;
  long waits = 0;
  long allocations = 0;
  long compiledKernels = 0;
  std::size_t pinnedBytes = 0;
  std::size_t bytesToHost = 0;
  std::size_t bytesToCard = 0;
  double slots = 0;
  // By ptx/cost_model.h.
  double kernelSeconds = 0;
  double mostSlotsInALaunch = 0;
  std::map<std::string, double> secondsByLimit{};
  std::map<std::string, double> slotsByPlace{};
};

// Also clears the usage. If STAND_IN_REPORT names a file, the usage is written there at exit, as JSON.
void pretend(const Faults& faults);
Faults faults();
Usage usage();
int liveAllocations();

}  // namespace stand_in
