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

  // These follow a drain(). The moment must outlive the engine, and the tallies are those since the last
  // call.
  virtual void useMoment(const TracePlan& moment) = 0;
  virtual Tallies takeTallies() = 0;
  virtual void updateHistogram() = 0;
  // The one GPU that holds all the counts, and its buffer of them; or nulls.
  virtual std::pair<Gpu*, const GpuBuffer*> residence() { return {}; }
};

class TableTracer final : public Tracer {
 public:
  // The plan and the histogram outlive the engine. If the histogram holds other counts, it may only be added
  // to.
  using MakeEngine =
      std::function<std::unique_ptr<TraceEngine>(const TracePlan&, Histogram&, bool holdsOtherCounts)>;

  TableTracer(Plan plan, const TraceOptions& options, const MakeEngine& makeEngine, bool planInBackground);

  static bool canContinue(const Scene& scene, const Counts& counts);

  void traceUpTo(std::uint64_t samples, const std::stop_token& stop) override;
  [[nodiscard]] std::uint64_t samples() const override { return samples_; }
  [[nodiscard]] Lessons lessons() const override;
  const Film& film() override;
  std::shared_ptr<const DeviceFrame> deviceFrame() override;
  Counts counts() override;

 private:
  struct Trace {
    std::unique_ptr<Sampler> sampler;
    std::unique_ptr<TraceEngine> engine;
    // For motion blur: how many turns the moments have had, and the sample count at which the last one ends.
    std::size_t turns = 0;
    std::uint64_t turnEnd = 0;
    // The last round whose table the team has compared.
    std::optional<std::uint32_t> agreedRound{};
  };

  // Readies a trace for its next samples. Returns the count up to which it stays ready.
  std::uint64_t prepare(std::size_t index, const std::stop_token& stop);

  // Gives up the devices, and what only they hold, if `work` fails.
  template <class Work>
  void guarded(const Work& work);

  [[nodiscard]] std::array<double, 2> exposureOf(std::size_t trace) const;

  Plan plan_;
  Team& team_;
  std::shared_ptr<Film> film_;
  std::vector<Trace> traces_;
  std::uint64_t samples_ = 0;
  std::uint64_t samplesInFilm_ = 0;
};

}  // namespace gb
