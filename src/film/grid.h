// Layers of values held in memory, one layer after another, and sums of them.
#pragma once

#include <algorithm>

#include "film/film.h"

namespace gb {

class Grid final : public Layers {
 public:
  Grid(ImageSize size, std::size_t layers, Contents contents = Contents::kZeros)
      : size_(size), layers_(layers), values_(size.pixels() * layers, contents) {}

  explicit Grid(const Layers& source) : Grid(source.size(), source.layerCount(), Contents::kAny) {
    for (std::size_t index = 0; index < layers_; ++index) {
      for (std::size_t row = 0; row < size_.rows(); ++row) {
        source.readRow(index, row, layer(index).subspan(row * size_.columns(), size_.columns()));
      }
    }
  }

  [[nodiscard]] std::span<float> values() { return values_.values(); }
  [[nodiscard]] std::span<const float> values() const { return values_.values(); }
  [[nodiscard]] std::span<float> layer(std::size_t index) {
    return values_.values().subspan(index * size_.pixels(), size_.pixels());
  }
  [[nodiscard]] std::span<const float> layer(std::size_t index) const {
    return values().subspan(index * size_.pixels(), size_.pixels());
  }

  [[nodiscard]] ImageSize size() const override { return size_; }
  [[nodiscard]] std::size_t layerCount() const override { return layers_; }
  void readRow(std::size_t index, std::size_t row, std::span<float> values) const override {
    std::copy_n(&layer(index)[row * size_.columns()], size_.columns(), values.data());
  }

 private:
  ImageSize size_;
  std::size_t layers_;
  PageArray<float> values_;
};

// A spectrum as it is pictured: the sum of its layers, and then those.
Grid withSum(const Layers& spectrum, unsigned threads);

// Each pixel of that size is the sum of a square. Past the last row and column, those are repeated, so that
// the edges are no darker.
Grid summedSquares(const Layers& whole, ImageSize size, std::size_t side, unsigned threads);

}  // namespace gb
