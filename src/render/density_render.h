// Renders the two Buddhabrot modes.
#pragma once

#include "base/pace.h"
#include "render/render.h"

namespace gb {

class DensityRender final : public Render {
 public:
  DensityRender(Backend& backend, Checkpoint start, const Limits& limits, RenderOptions options);

  void step(double seconds, const std::stop_token& stop) override;
  [[nodiscard]] bool isDone() const override;
  [[nodiscard]] Progress progress() const override;
  void setLimits(const Limits& limits) override;
  void measureNoise() override;
  [[nodiscard]] Lessons lessons() const override { return tracer_ ? tracer_->lessons() : Lessons{}; }
  void finish() override;
  void finishAsPicture(int depth) override;

  const Layers& layers() override;
  std::vector<Levels> levels(unsigned threads, bool extremesOnly) override;
  std::shared_ptr<const DeviceFrame> deviceFrame() override;
  Picture picture(const Scene& look, unsigned threads) override;
  [[nodiscard]] Scene repeatingScene() const override;
  Checkpoint checkpoint() override;

 private:
  void startTracer();
  [[nodiscard]] std::uint64_t countedSamples() const {
    return tracer_ ? tracer_->samples() : work_.counts.samples;
  }
  [[nodiscard]] std::uint64_t samples() const { return work_.pooledSamples() + countedSamples(); }
  // Null if all is in the pool.
  const Film* film();
  void checkNoise();

  Backend& backend_;
  // While there is a tracer, it has the counts.
  Checkpoint work_;
  RenderOptions options_;
  std::unique_ptr<Tracer> tracer_;
  std::optional<Blend> blend_;
  std::optional<Picture> developed_;
  Limits limits_;
  Progress progress_;
  Pace pace_;
};

}  // namespace gb
