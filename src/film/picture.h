// A finished picture, and how densities become one.
#pragma once

#include "film/tone.h"
#include "kernels/tone_maths.h"

namespace gb {

// Display values of 16 bits: red, green and blue for each pixel, row by row from the top.
class Picture {
 public:
  explicit Picture(ImageSize size) : size_(size), samples_(3 * size.pixels()) {}

  [[nodiscard]] ImageSize size() const { return size_; }
  [[nodiscard]] std::span<std::uint16_t> samples() { return samples_.values(); }
  [[nodiscard]] std::span<const std::uint16_t> samples() const { return samples_.values(); }
  [[nodiscard]] std::span<const std::uint16_t> row(std::size_t index) const {
    return samples().subspan(3 * index * size_.columns(), 3 * size_.columns());
  }
  void set(std::size_t pixel, Rgb color);

 private:
  ImageSize size_;
  PageArray<std::uint16_t> samples_;
};

Picture develop(const Scene& scene, const Layers& densities, unsigned threads);

}  // namespace gb
