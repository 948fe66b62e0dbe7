// Renders the two Buddhabrot modes.
#pragma once

#include "base/pace.h"
#include "session/session.h"
#include "session/undo_point.h"

namespace gb {

class DensitySession final : public Session {
 public:
  DensitySession(Backend& backend, Checkpoint start, const SessionSetup& setup);

  [[nodiscard]] bool isDone() const override;
  [[nodiscard]] Progress progress() const override;
  void setLimits(const Limits& limits) override;
  void measureNoise() override { progress_.noise = developer().noise(); }
  [[nodiscard]] Priors priors() const override { return tracer_ ? tracer_->priors() : Priors{}; }
  Checkpoint checkpoint() override;

 private:
  bool step(double seconds, const std::stop_token& stop) override;
  [[nodiscard]] std::optional<double> cutsAfter() const override;
  void undoStep();
  void startTracer();
  [[nodiscard]] std::uint64_t samples() const {
    return work_.mergedSamples() + (tracer_ ? tracer_->samples() : work_.counts.samples);
  }
  void checkNoise();

  Backend& backend_;
  SessionSetup setup_;
  // Once there is one, it has the counts.
  std::unique_ptr<Tracer> tracer_;
  // 0 if its steps are never cut.
  std::uint64_t undoBytes_;
  std::optional<UndoPoint> undoPoint_;
  Limits limits_;
  Progress progress_;
  Pace pace_;
};

}  // namespace gb
