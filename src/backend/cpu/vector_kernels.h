// The vectorised code, compiled for each instruction set and chosen when the program runs.
#pragma once

#include "backend/cpu/hit_sink.h"
#include "film/escape_map.h"
#include "sampling/trace_engine.h"

namespace gb {

// What the threads share while they trace one batch.
struct BatchWork {
  const Round& round;
  const Batch& batch;
  // Each cell is drawn by one thread, so its tally needs no lock.
  std::span<CellTally> tallies;
  const std::stop_token& stop;
};

// One thread's tracer.
class Worker {
 public:
  virtual ~Worker() = default;

  // Draws the samples of the batch's cells `first` to `end` - 1. Some of their orbits wait for company.
  virtual void draw(const BatchWork& work, uint first, uint end) = 0;
  // Ends all waiting orbits.
  virtual void finish(const BatchWork& work) = 0;
  // Hands over the weighted hits of the learning batches.
  virtual void moveLightInto(std::span<std::uint64_t> light) = 0;
};

std::unique_ptr<Worker> makeWorker(const TracePlan& plan, HitSink& sink);

void traceEscapeStrip(const EscapePlan& plan, std::size_t firstRow, std::size_t rows, EscapeMap& map,
                      const std::stop_token& stop);

// Such as "AVX2".
std::string instructionSetName();
std::size_t doublesPerVector();

}  // namespace gb
