#include "bench/plain_loop.h"

#include "base/parallel.h"
#include "deep/depth.h"

namespace gb {

bool perturbPlainly(const Scene& scene, std::size_t stride, unsigned threads, EscapeMap& map) {
  constexpr double kLeastPixel = 1e-150;
  if (pixelSize(scene) < kLeastPixel) return false;
  const std::int64_t limit = iterationLimit(scene);
  const double radiusSquared = scene.orbit.escapeRadius * scene.orbit.escapeRadius;
  std::vector<Complex> reference{0};
  escapeInManyDigits(scene, scene.view.center, limit, {}, [&](Complex point) { reference.push_back(point); });
  const std::size_t width = scene.image.columns();
  parallelFor(threads, (scene.image.rows() + stride - 1) / stride * width,
              [&](std::size_t index, unsigned /*thread*/) {
                const std::size_t row = index / width * stride;
                const Complex deltaC = scene.view.span.rounded() *
                                       spansFromCenter(scene, static_cast<double>(index % width) + 0.5,
                                                       static_cast<double>(row) + 0.5);
                double x = 0;
                double y = 0;
                std::size_t place = 0;
                for (std::int64_t time = 1; time <= limit; ++time) {
                  const double a = 2 * reference[place].real() + x;
                  const double b = 2 * reference[place].imag() + y;
                  const double nextX = a * x - b * y + deltaC.real();
                  y = a * y + b * x + deltaC.imag();
                  x = nextX;
                  ++place;
                  const double re = reference[place].real() + x;
                  const double im = reference[place].imag() + y;
                  if (re * re + im * im > radiusSquared) {
                    map.times()[row * width + index % width] = static_cast<std::uint32_t>(time);
                    return;
                  }
                  if (re * re + im * im >= x * x + y * y && place + 1 < reference.size()) continue;
                  x = re;
                  y = im;
                  place = 0;
                }
              });
  return true;
}

}  // namespace gb
