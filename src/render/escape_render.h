// Renders escape-time pictures: first the pixels' centres, then each other point of the supersampling grid.
#pragma once

#include "base/pace.h"
#include "film/escape_colors.h"
#include "render/render.h"

namespace gb {

class EscapeRender final : public Render {
 public:
  EscapeRender(Backend& backend, Scene scene, unsigned threads);

  void step(double seconds, const std::stop_token& stop) override;
  [[nodiscard]] bool isDone() const override { return sweep_ == sweeps_.size(); }
  [[nodiscard]] Progress progress() const override;
  void setLimits(const Limits& /*limits*/) override {}
  void measureNoise() override {}
  void finish() override { others_.reset(); }
  const Layers& layers() override { return centers_; }
  Picture picture(const Scene& look, unsigned threads) override;
  [[nodiscard]] Scene repeatingScene() const override { return scene_; }

 private:
  void endSweep();

  Backend& backend_;
  Scene scene_;
  unsigned threads_;
  // Where in the pixels each sweep over the picture lies.
  std::vector<EscapeRows> sweeps_;
  std::size_t sweep_ = 0;
  std::size_t row_ = 0;
  double seconds_ = 0;
  Pace pace_;
  EscapeMap centers_;

  // For supersampling only.
  std::optional<EscapeMap> others_;
  std::optional<EscapeColors> colors_;
  PageArray<Rgb> sums_;
  int summed_ = 0;
};

}  // namespace gb
