// The part of a tracer that all tuned back ends share: each trace's sampler feeds its engine.
#pragma once

#include "sampling/sampler.h"
#include "sampling/tracer.h"

namespace gb {

class RoundTracer final : public Tracer {
 public:
  // The plan and the histogram outlive the engine. If the histogram holds other counts, it may only be added
  // to.
  using MakeEngine =
      std::function<std::unique_ptr<TraceEngine>(const TracePlan&, Histogram&, bool holdsOtherCounts)>;

  RoundTracer(Plan plan, const TraceOptions& options, const MakeEngine& makeEngine, bool planInBackground);

  static bool canContinue(const Scene& scene, const Counts& counts);

  void traceUpTo(std::uint64_t samples, const std::stop_token& stop) override;
  [[nodiscard]] std::uint64_t samples() const override { return samples_; }
  [[nodiscard]] Priors priors() const override;
  const Film& film() override;
  std::optional<double> noise() override;
  std::vector<Levels> levels(unsigned threads, bool extremesOnly) override;
  std::optional<Picture> devicePicture(const Scene& look, int depth) override;
  std::optional<FilmMeasures> deviceFrame(const Filtering& filtering) override;
  Counts counts() override;

 private:
  struct Trace {
    std::unique_ptr<Sampler> sampler;
    std::unique_ptr<TraceEngine> engine;
  };

  // Gives up the devices, and what only they hold, if `work` fails.
  template <class Work>
  void guarded(const Work& work);

  [[nodiscard]] std::array<double, 2> sampleWeightsOf(std::size_t trace) const;

  // Null if the film must be read on the host. The next two need one.
  [[nodiscard]] FilmReader* reader() const;
  [[nodiscard]] std::vector<ChannelReader> channelsOnDevice() const;
  const FilmMeasures& measures(const std::optional<Filtering>& ofFrame);
  [[nodiscard]] bool canFrame(const Filtering& filtering) const;

  Plan plan_;
  Communicator& ranks_;
  // Set if all samples come in one call, which must wait for the device only once.
  std::optional<Filtering> ofPreview_;
  std::shared_ptr<Film> film_;
  std::vector<Trace> traces_;
  std::uint64_t samples_ = 0;
  std::uint64_t samplesInFilm_ = 0;
  // Of all the samples so far.
  std::optional<FilmMeasures> measures_;
  std::optional<Filtering> measuredWith_;
};

}  // namespace gb
