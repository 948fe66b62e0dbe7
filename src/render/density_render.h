// Renders the two Buddhabrot modes.
#pragma once

#include "base/pace.h"
#include "render/render.h"

namespace gb {

class DensityRender final : public Render {
 public:
  DensityRender(std::unique_ptr<Tracer> tracer, Scene scene, const Limits& limits);

  void step(double seconds, const std::stop_token& stop) override;
  [[nodiscard]] bool isDone() const override;
  [[nodiscard]] Progress progress() const override;
  void setLimits(const Limits& limits) override;
  void measureNoise() override;
  [[nodiscard]] Lessons lessons() const override { return tracer_->lessons(); }
  void finish() override;
  const Layers& layers() override { return film(); }
  std::shared_ptr<const DeviceFrame> deviceFrame() override { return tracer_->deviceFrame(); }
  Picture picture(const Scene& look, unsigned threads) override { return develop(look, film(), threads); }
  [[nodiscard]] Scene repeatingScene() const override;

 private:
  const Film& film();
  void checkNoise();

  std::unique_ptr<Tracer> tracer_;
  std::optional<Film> finished_;
  Scene scene_;
  Limits limits_;
  Progress progress_;
  Pace pace_;
  // The noise limit is tested at sample counts that depend on the film alone, so that a run can be repeated.
  std::uint64_t nextNoiseCheck_;
  bool noiseLimitReached_ = false;
};

}  // namespace gb
