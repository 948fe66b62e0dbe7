// The part of a tracer that all tuned back ends share: each trace's sampler feeds its engine.
#pragma once

#include "sampling/sampler.h"
#include "sampling/tracer.h"

namespace gb {

class RoundTracer : public Tracer {
 public:
  // The plan and the histogram outlive the engine. If the histogram holds other counts, it may only grow.
  using MakeEngine =
      std::function<std::unique_ptr<TraceEngine>(const TracePlan&, Histogram&, bool holdsOtherCounts)>;

  RoundTracer(Plan plan, const TraceOptions& options, const MakeEngine& makeEngine, bool planInBackground);

  static bool canContinue(const Scene& scene, const Counts& counts);

  void traceUpTo(std::uint64_t samples, const std::stop_token& stop) override;
  [[nodiscard]] std::uint64_t samples() const override { return samples_; }
  [[nodiscard]] Priors priors() const override;
  const Film& film() override;
  Counts counts() override;

 protected:
  // Waits for all that is queued. Returns whether one launch each was enough: see TraceEngine::drain().
  virtual bool drain(const std::stop_token& stop);
  // With them goes what only they hold.
  void giveUpEngines();
  // See Histogram::setSampleWeights().
  [[nodiscard]] std::array<double, 2> sampleWeightsOf(std::size_t trace) const;
  [[nodiscard]] const Plan& plan() const { return plan_; }
  // Null once they are given up.
  [[nodiscard]] TraceEngine* engineOf(std::size_t trace) const {
    return traces_.empty() ? nullptr : traces_[trace].engine.get();
  }

 private:
  struct Trace {
    std::unique_ptr<Sampler> sampler;
    std::unique_ptr<TraceEngine> engine;
  };

  // Gives up the engines if a device fails in `work`.
  template <class Work>
  void guarded(const Work& work);

  Plan plan_;
  Communicator& ranks_;
  std::shared_ptr<Film> film_;
  std::vector<Trace> traces_;
  std::uint64_t samples_ = 0;
  std::uint64_t samplesInFilm_ = 0;
};

}  // namespace gb
