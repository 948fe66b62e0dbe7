// Renders the two Buddhabrot modes.
#pragma once

#include "base/pace.h"
#include "session/session.h"

namespace gb {

class DensitySession final : public Session {
 public:
  DensitySession(Backend& backend, Checkpoint start, const SessionSetup& setup);

  [[nodiscard]] bool isDone() const override;
  [[nodiscard]] Progress progress() const override;
  void setLimits(const Limits& limits) override;
  void measureNoise() override;
  [[nodiscard]] Priors priors() const override { return tracer_ ? tracer_->priors() : Priors{}; }
  void finish() override;
  void finishAsPicture(int depth) override;

  const Layers& layers() override;
  [[nodiscard]] bool hasLayers() const override { return tracer_ || work_.counts.film || work_.merged; }
  std::vector<Levels> levels(bool extremesOnly) override;
  Denoised denoised(const Filtering& filtering) override;
  std::optional<FilmMeasures> deviceFrame(const Filtering& filtering) override;
  Picture picture(const Scene& look) override;
  [[nodiscard]] Scene repeatingScene() const override;
  Checkpoint checkpoint() override;

 private:
  void step(double seconds, const std::stop_token& stop) override;
  void startTracer();
  [[nodiscard]] std::uint64_t countedSamples() const {
    return tracer_ ? tracer_->samples() : work_.counts.samples;
  }
  [[nodiscard]] std::uint64_t samples() const { return work_.mergedSamples() + countedSamples(); }
  // Null if all is in the merged film.
  const Film* film();
  void checkNoise();

  Backend& backend_;
  // While there is a tracer, it has the counts.
  Checkpoint work_;
  SessionSetup setup_;
  std::unique_ptr<Tracer> tracer_;
  std::optional<Blend> blend_;
  std::optional<Picture> developed_;
  Limits limits_;
  Progress progress_;
  Pace pace_;
};

}  // namespace gb
