#include <cmath>
#include <numeric>

#include "develop/denoise.h"
#include "kernels/orbit/scalar_maths.h"

namespace gb {
namespace {

class HalvesDifference final : public Layers {
 public:
  explicit HalvesDifference(const Film& film) : film_(film) {}

  [[nodiscard]] ImageSize size() const override { return film_.size(); }
  [[nodiscard]] std::size_t layerCount() const override { return film_.layerCount(); }

  void readRow(std::size_t layer, std::size_t row, std::span<float> values) const override {
    const ChannelSource& source = film_.shape().channels.at(layer);
    const ChannelReader reader = film_.histogram(source.histogram).reader(source.planes);
    const uint mirrored = reader.foldsColumns ? reader.width / 2 : 0;
    for (uint column = mirrored; column < reader.width; ++column)
      values[column] = noiseAt(reader, static_cast<uint>(row), column);
    std::copy_n(values.rbegin(), mirrored, values.begin());
  }

 private:
  const Film& film_;
};

class ShotNoise final : public Layers {
 public:
  ShotNoise(const Layers& densities, std::optional<double> noise) : densities_(densities) {
    // An even choice of rows gives the mean well enough.
    constexpr std::size_t kEnoughRows = 256;
    std::vector<float> values(size().columns());
    for (std::size_t layer = 0; layer < densities.layerCount(); ++layer) {
      double light = 0;
      double pixels = 0;
      float faintest = 0;
      for (std::size_t row = 0; row < size().rows(); row += 1 + size().rows() / kEnoughRows) {
        densities.readRow(layer, row, values);
        light += std::accumulate(values.begin(), values.end(), 0.0);
        pixels += static_cast<double>(values.size());
        for (const float value : values)
          faintest = value > 0 && (faintest == 0 || value < faintest) ? value : faintest;
      }
      rootsOfHits_.push_back(noise ? static_cast<float>(*noise * std::sqrt(light / pixels))
                                   : std::sqrt(faintest));
    }
  }

  [[nodiscard]] ImageSize size() const override { return densities_.size(); }
  [[nodiscard]] std::size_t layerCount() const override { return rootsOfHits_.size(); }

  void readRow(std::size_t layer, std::size_t row, std::span<float> values) const override {
    densities_.readRow(layer, row, values);
    const float root = rootsOfHits_[layer];
    for (std::size_t column = 0; column < values.size(); ++column) {
      const bool isUp = (ScalarMaths<float>::mixBits(static_cast<uint>(row << 16U | column)) & 1U) != 0;
      values[column] = std::sqrt(values[column]) * (isUp ? root : -root);
    }
  }

 private:
  const Layers& densities_;
  // For each layer, the square root of what one hit adds.
  std::vector<float> rootsOfHits_;
};

}  // namespace

std::unique_ptr<Layers> noiseLayersOf(const Layers& densities, const Film* film,
                                      std::optional<double> noise) {
  if (film != nullptr && film->hasHalves()) return std::make_unique<HalvesDifference>(*film);
  return std::make_unique<ShotNoise>(densities, noise);
}

}  // namespace gb
