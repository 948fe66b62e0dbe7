#include "bench/plain_loop.h"

#include <array>
#include <cmath>

#include "base/stopwatch.h"
#include "kernels/orbit/scalar_maths.h"

namespace gb {
namespace {

using Plain = ScalarMaths<double>;

struct Point {
  double re;
  double im;
};

Point times(Point a, Point b) { return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re}; }

// Not the kernels' own, whose fma would be a library call here and slow the baseline down.
bool isInMainBulbs(Point c) {
  const double x = c.re - 0.25;
  const double square = c.im * c.im;
  const double q = x * x + square;
  return 4 * q * (q + x) < square || 16 * ((c.re + 1) * (c.re + 1) + square) < 1;
}

// Alternate runs of samples go to two films, whose difference is the noise.
template <class Step>
PlainRun run(const Scene& scene, double seconds, bool testsBulbs, const Step& step) {
  constexpr int kRun = 4096;
  const std::size_t width = scene.image.columns();
  const double scale = 1 / pixelSize(scene);
  const Complex corner = planePoint(scene, 0, 0);
  const auto columns = static_cast<double>(width);
  const auto rows = static_cast<double>(scene.image.height);
  std::array films{std::vector<std::uint32_t>(scene.image.pixels()),
                   std::vector<std::uint32_t>(scene.image.pixels())};
  std::vector<Point> orbit(static_cast<std::size_t>(scene.channels[0].maxIterations));
  uint counter = 0;
  const auto random = [&] { return Plain::mixBits(Plain::mixBits(++counter)) * 0x1p-30 - 2; };

  const Stopwatch stopwatch;
  std::uint64_t runs = 0;
  for (; runs % 2 == 1 || runs == 0 || stopwatch.seconds() < seconds; ++runs) {
    std::vector<std::uint32_t>& film = films.at(runs % 2);
    for (int sample = 0; sample < kRun; ++sample) {
      const Point c{random(), random()};
      if (testsBulbs && isInMainBulbs(c)) continue;
      Point z{0, 0};
      std::size_t length = 0;
      bool escaped = false;
      for (; length < orbit.size() && !escaped; ++length) {
        orbit[length] = z = step(z, c);
        escaped = z.re * z.re + z.im * z.im > 4;
      }
      for (std::size_t k = 0; escaped && k < length; ++k) {
        const double x = (orbit[k].re - corner.real()) * scale;
        const double y = (corner.imag() - orbit[k].im) * scale;
        if (x >= 0 && y >= 0 && x < columns && y < rows)
          ++film[static_cast<uint>(y) * width + static_cast<uint>(x)];
      }
    }
  }
  const auto samples = static_cast<double>(runs * kRun);
  const double rate = samples / stopwatch.seconds();
  double light = 0;
  double squares = 0;
  for (std::size_t pixel = 0; pixel < scene.image.pixels(); ++pixel) {
    light += films[0][pixel] + films[1][pixel];
    squares += std::pow(static_cast<double>(films[0][pixel]) - films[1][pixel], 2);
  }
  return {rate, squares * static_cast<double>(scene.image.pixels()) / (light * light) * samples};
}

}  // namespace

PlainRun runPlainLoop(const Scene& scene, double seconds) {
  if (scene.coefficients.empty()) {
    return run(scene, seconds, true, [](Point z, Point c) {
      return Point{z.re * z.re - z.im * z.im + c.re, 2 * z.re * z.im + c.im};
    });
  }
  const auto real = [&](const char* name) { return scene.coefficients.at(name).real(); };
  return run(scene, seconds, false, [p = real("p"), q = real("q"), r = real("r")](Point z, Point c) {
    const Point w{z.re, -z.im};
    Point sum = times({p * w.re + q, p * w.im}, w);
    sum = times({sum.re + r, sum.im}, w);
    return Point{sum.re + c.re, sum.im + c.im};
  });
}

std::vector<Scene> benchmarkScenes() {
  const auto named = [](const char* title, std::int64_t limit) {
    Scene scene;
    scene.title = title;
    scene.image = {1000, 1000};
    scene.channels[0].maxIterations = limit;
    return scene;
  };
  Scene green = named("green", 200);
  green.orbit.formula = "p*w^3 + q*w^2 + r*w + c";
  green.coefficients = {{"p", 0.3}, {"q", 0.4}, {"r", 1.0}};
  Scene zoom = named("zoom", 5000);
  zoom.view.center = Complex(-0.0443594, -0.986749);
  zoom.view.span = 0.01134;
  return {named("classic", 1000), green, named("deep", 100'000), zoom};
}

}  // namespace gb
