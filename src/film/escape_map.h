// The escape times of one point in each pixel.
#pragma once

#include "film/film.h"

namespace gb {

// Its layers are the escape time n and the smooth value m, both 0 for a point that stays.
class EscapeMap final : public Layers {
 public:
  static constexpr std::size_t kSmoothLayer = 1;
  // The angle of the last z, for the root colouring. It can be read, but .npy and .exr files leave it out.
  static constexpr std::size_t kAngleLayer = 2;

  explicit EscapeMap(const Scene& scene)
      : size_(scene.image), times_(size_.pixels()), smooth_(size_.pixels()) {
    if (needsAngles(scene)) angles_ = PageArray<float>(size_.pixels());
  }

  [[nodiscard]] std::span<std::uint32_t> times() { return times_.values(); }
  [[nodiscard]] std::span<const std::uint32_t> times() const { return times_.values(); }
  [[nodiscard]] std::span<float> smooth() { return smooth_.values(); }
  [[nodiscard]] std::span<const float> smooth() const { return smooth_.values(); }
  [[nodiscard]] bool hasAngles() const { return angles_.size() > 0; }
  [[nodiscard]] std::span<float> angles() { return angles_.values(); }
  [[nodiscard]] std::span<const float> angles() const { return angles_.values(); }
  [[nodiscard]] float angleAt(std::size_t pixel) const { return hasAngles() ? angles()[pixel] : 0; }

  [[nodiscard]] ImageSize size() const override { return size_; }
  [[nodiscard]] std::size_t layerCount() const override { return 2; }
  void readRow(std::size_t layer, std::size_t row, std::span<float> values) const override {
    for (std::size_t column = 0; column < size_.columns(); ++column) {
      const std::size_t pixel = row * size_.columns() + column;
      values[column] = layer == kSmoothLayer ? smooth()[pixel] : static_cast<float>(times()[pixel]);
      if (layer == kAngleLayer) values[column] = angleAt(pixel);
    }
  }

 private:
  ImageSize size_;
  PageArray<std::uint32_t> times_;
  PageArray<float> smooth_;
  PageArray<float> angles_;
};

}  // namespace gb
