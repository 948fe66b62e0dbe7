#include "image_io/transparency.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

std::array<double, 3> sharesOf(Color color) {
  return {color.red / 255.0, color.green / 255.0, color.blue / 255.0};
}

std::uint16_t sampleOf(double share) {
  return static_cast<std::uint16_t>(std::lrint(std::clamp(share, 0.0, 1.0) * UINT16_MAX));
}

}  // namespace

void takeOutBackground(std::span<const std::uint16_t> opaque, Color background, int depth,
                       std::span<std::uint16_t> clear) {
  const std::array<double, 3> ground = sharesOf(background);
  const double steps = depth == 8 ? UINT8_MAX : UINT16_MAX;
  for (std::size_t pixel = 0; pixel < opaque.size() / 3; ++pixel) {
    std::array<double, 3> changes{};
    double alpha = 0;
    for (std::size_t part = 0; part < 3; ++part) {
      const std::uint16_t sample = opaque[3 * pixel + part];
      changes[part] = (depth == 8 ? toEightBits(sample) : sample) / steps - ground[part];
      if (std::abs(changes[part]) > 1e-9)
        alpha = std::max(alpha, changes[part] / ((changes[part] > 0 ? 1 : 0) - ground[part]));
    }
    alpha = std::max(0.0, std::ceil(alpha * steps - 1e-6) / steps);
    for (std::size_t part = 0; part < 3; ++part)
      clear[4 * pixel + part] = sampleOf(ground[part] + (alpha > 0 ? changes[part] / alpha : 0));
    clear[4 * pixel + 3] = sampleOf(alpha);
  }
}

void layOverBackground(std::span<const std::uint16_t> clear, Color background,
                       std::span<std::uint16_t> opaque) {
  const std::array<double, 3> ground = sharesOf(background);
  for (std::size_t index = 0; index < opaque.size(); ++index) {
    const std::span<const std::uint16_t> pixel = clear.subspan(index / 3 * 4, 4);
    opaque[index] = sampleOf(std::lerp(ground[index % 3], pixel[index % 3] / 65535.0, pixel[3] / 65535.0));
  }
}

}  // namespace gb
