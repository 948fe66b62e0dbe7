// Decides which samples one trace draws, and with what weights, and has an engine trace them.
//
// The samples form one endless sequence. It depends on the plan and on what earlier samples showed, never on
// how it is cut into calls or on where it will stop.
#pragma once

#include "base/bytes.h"
#include "sampling/trace_engine.h"

namespace gb {

class Sampler {
 public:
  virtual ~Sampler() = default;

  // Hands the engine all that comes before that count. It waits only for results that it needs to go on.
  virtual void queue(TraceEngine& engine, std::uint64_t samples, const std::stop_token& stop) = 0;
  // Follows a queue(), once the engine is drained.
  virtual void settle(TraceEngine& /*engine*/) {}

  [[nodiscard]] virtual std::uint64_t samples() const = 0;
  // See Histogram::setSampleWeights().
  [[nodiscard]] virtual std::array<double, 2> sampleWeights() const = 0;
  // What has been learnt, or null.
  [[nodiscard]] virtual std::shared_ptr<const Prior> prior() const = 0;

  // The engine must be drained.
  virtual void save(TraceEngine& engine, ByteWriter& writer) = 0;
  // Into a new sampler of the same plan. Throws InputError if the bytes are not a sound state of it.
  virtual void restore(ByteReader& reader) = 0;
};

// There is one plan, or one for each moment of a motion blur. They and the ranks must outlive the sampler.
std::unique_ptr<Sampler> makeCellSampler(std::span<const TracePlan> moments, Communicator& ranks,
                                         bool plansInBackground);
std::unique_ptr<Sampler> makeWalkSampler(std::span<const TracePlan> moments, Communicator& ranks);

}  // namespace gb
