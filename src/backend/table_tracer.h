// The part of a tracer that all tuned back ends share: it feeds a device with the sampler's batches.
#pragma once

#include "backend/gpu/gpu.h"
#include "backend/plan.h"

namespace gb {

// Where the orbits of one trace are run.
class TraceEngine {
 public:
  virtual ~TraceEngine() = default;

  // It may return while some of the batch's orbits are still running.
  virtual void trace(const Round& round, const Batch& batch, const std::stop_token& stop) = 0;
  // Waits until every orbit that was begun is counted.
  virtual void drain(const std::stop_token& stop) = 0;

  // These follow a drain(). The tallies are those since the last call.
  virtual Tallies takeTallies() = 0;
  virtual void updateHistogram() = 0;
  // The one GPU that holds all the counts, and its buffer of them; or nulls.
  virtual std::pair<Gpu*, const GpuBuffer*> residence() { return {}; }
};

class TableTracer final : public Tracer {
 public:
  // The plan and the histogram outlive the engine.
  using MakeEngine = std::function<std::unique_ptr<TraceEngine>(const TracePlan&, Histogram&)>;

  TableTracer(Plan plan, const MakeEngine& makeEngine, bool planInBackground);

  void traceUpTo(std::uint64_t samples, const std::stop_token& stop) override;
  [[nodiscard]] std::uint64_t samples() const override { return samples_; }
  [[nodiscard]] Lessons lessons() const override;
  const Film& film() override;
  std::shared_ptr<const DeviceFrame> deviceFrame() override;
  Film finish() override;

 private:
  struct Trace {
    std::unique_ptr<Sampler> sampler;
    std::unique_ptr<TraceEngine> engine;
  };

  // Gives up the devices, and what only they hold, if `work` fails.
  template <class Work>
  void guarded(const Work& work);

  [[nodiscard]] std::array<double, 2> exposureOf(std::size_t trace) const;

  Plan plan_;
  Film film_;
  std::vector<Trace> traces_;
  std::uint64_t samples_ = 0;
  std::uint64_t samplesInFilm_ = 0;
};

}  // namespace gb
