#include "backend/reference/reference_backend.h"

#include <fmt/format.h>

#include <atomic>
#include <cmath>
#include <numbers>
#include <random>

#include "base/parallel.h"
#include "deep/depth.h"
#include "film/memory.h"
#include "formula/evaluate.h"

namespace gb {
namespace {

// Each block of samples has its own generator, so the threads may take them in any order.
constexpr std::uint64_t kBlock = 4096;

// Those of a step and of the two before it.
using Points = std::array<Complex, 3>;

struct End {
  std::int64_t time;
  Points points;
};

struct PlainOrbit {
  const Orbit& settings;
  BoundOrbit bound;

  [[nodiscard]] Complex start(Complex c) const { return evaluate(bound.start, 0, c, settings.branch); }
  [[nodiscard]] Complex next(Complex z, Complex previous, Complex c) const {
    return evaluate(bound.step, z, c, settings.branch, previous);
  }
  void advance(Points& points, Complex c) const {
    points = {next(points[0], points[1], c), points[0], points[1]};
  }
  [[nodiscard]] bool isWithinRadius(Complex z) const {
    return std::norm(z) <= settings.escapeRadius * settings.escapeRadius;
  }

  [[nodiscard]] End escape(Complex c, std::int64_t limit, const std::stop_token& stop) const {
    Points points{start(c)};
    for (std::int64_t k = 1; k <= limit && !stop.stop_requested(); ++k) {
      advance(points, c);
      if (!isWithinRadius(points[0]) ||
          (settings.converge > 0 && std::abs(points[0] - points[1]) < settings.converge))
        return {k, points};
    }
    return {0, points};
  }
};

class Camera {
 public:
  explicit Camera(const Scene& scene)
      : scene_(scene),
        tilts_{turnBy(scene.view.tilt.zrCr), turnBy(scene.view.tilt.ziCi), turnBy(scene.view.tilt.zrCi),
               turnBy(scene.view.tilt.ziCr)},
        toPixels_(turnBy(-scene.view.rotation) / pixelSize(scene)) {}

  [[nodiscard]] std::optional<uint> pixelOf(Complex z, Complex c, const ChannelReader& film) const {
    auto [zr, zi, cr, ci] = std::array{z.real(), z.imag(), c.real(), c.imag()};
    const auto tilt = [](double& a, double& b, Complex by) {
      std::tie(a, b) = std::pair(a * by.real() + b * by.imag(), b * by.real() - a * by.imag());
    };
    tilt(zr, cr, tilts_[0]);
    tilt(zi, ci, tilts_[1]);
    tilt(zr, ci, tilts_[2]);
    tilt(zi, cr, tilts_[3]);
    const Complex uv = (Complex(zr, zi) - scene_.view.center.rounded()) * toPixels_;
    const auto width = static_cast<double>(scene_.image.width);
    const auto height = static_cast<double>(scene_.image.height);
    const double column = std::floor(width / 2 + uv.real());
    const double row = std::floor(height / 2 + (scene_.view.flip ? uv.imag() : -uv.imag()));
    const bool inView = column >= 0 && column < width && row >= 0 && row < height;
    if (!inView) return std::nullopt;
    return pixelIndex(film.rowStride, film.tileShift, static_cast<uint>(row), static_cast<uint>(column));
  }

 private:
  const Scene& scene_;
  std::array<Complex, 4> tilts_;
  Complex toPixels_;
};

FilmShape oneHistogramPerChannel(const Scene& scene) {
  FilmShape shape;
  for (std::size_t channel = 0; channel < scene.channels.size(); ++channel) {
    shape.histograms.push_back({.image = scene.image});
    shape.channels.push_back({channel, 1});
  }
  if (hasSpectrum(scene))
    shape = {{{.image = scene.image, .planes = kSpectrumLayers, .isSpectrum = true}}, spectrumSources()};
  shape.sizeHalfBuffers();
  return shape;
}

double spectrumValue(const Scene& scene, const Orbit& orbit, Complex c, const Points& points, double k,
                     double n) {
  const auto a = static_cast<double>(scene.channels.front().minIterations);
  const auto b = static_cast<double>(scene.channels.front().maxIterations);
  const Complex d = points[0] - points[1];
  const auto angle = [](Complex z) { return z == 0.0 ? 0 : std::abs(std::arg(z)) / std::numbers::pi; };
  switch (scene.spectrum.by) {
    case SpectrumBy::kEscape: return a < b ? std::log(n / a) / std::log(b / a) : 0;
    case SpectrumBy::kStep: return b > 1 ? std::log(k) / std::log(b) : 0;
    case SpectrumBy::kProgress: return k / n;
    case SpectrumBy::kOrigin: return angle(c);
    case SpectrumBy::kSpeed: return std::abs(d) / orbit.escapeRadius;
    case SpectrumBy::kDirection: return angle(d);
    case SpectrumBy::kTurn: return k > 1 ? angle(d * std::conj(points[1] - points[2])) : 0;
    case SpectrumBy::kNone: break;
  }
  return 0;
}

// A sample's number decides it, so the count is all the state that there is.
std::string stateAt(std::uint64_t samples) { return "reference 1: " + std::to_string(samples); }

class ReferenceTracer final : public Tracer {
 public:
  ReferenceTracer(const Scene& scene, const TraceOptions& options, unsigned threads)
      : scene_(scene),
        moments_(options.moments.empty() ? std::vector{scene} : options.moments),
        cameras_(moments_.begin(), moments_.end()),
        stream_(options.stream),
        ranks_(*options.ranks),
        threads_(threads),
        film_(options.counts.film ? options.counts.film
                                  : allocateFilm(oneHistogramPerChannel(scene), options.otherBytes)),
        done_(options.counts.samples) {}

  void traceUpTo(std::uint64_t samples, const std::stop_token& stop) override {
    if (samples <= done_) return;
    for (std::size_t channel = 0; channel < tracedChannels(scene_); ++channel) {
      std::vector<PlainOrbit> orbits;
      orbits.reserve(moments_.size());
      for (const Scene& moment : moments_)
        orbits.push_back({moment.orbit, bindOrbit(moment.orbit, channelCoefficients(moment, channel))});
      parallelFor(threads_, (samples - 1) / kBlock - done_ / kBlock + 1,
                  [&](std::size_t index, unsigned /*thread*/) {
                    const std::uint64_t block = done_ / kBlock + index;
                    if (block % ranks_.size() == ranks_.rank())
                      traceBlock(orbits, channel, block, samples, stop);
                  });
      const std::uint64_t odd = samples / 2;
      film_->histogram(channel).setSampleWeights(
          {static_cast<double>(samples - odd), static_cast<double>(odd)});
    }
    if (!ranks_.isAnyStopped(stop)) done_ = samples;
  }

  [[nodiscard]] std::uint64_t samples() const override { return done_; }

  const Film& film() override {
    for (std::size_t channel = 0; channel < tracedChannels(scene_); ++channel)
      ranks_.moveToLeader(film_->histogram(channel).counters());
    return *film_;
  }

  Counts counts() override {
    film();
    return {film_, done_, stateAt(done_)};
  }

 private:
  void traceBlock(const std::vector<PlainOrbit>& orbits, std::size_t channel, std::uint64_t block,
                  std::uint64_t end, const std::stop_token& stop) {
    const auto seed = static_cast<std::uint64_t>(scene_.sampling.seed);
    std::seed_seq seeds{seed & 0xffffffffU, seed >> 32U, block & 0xffffffffU,
                        (block >> 32U) | (stream_ << 16U)};
    std::mt19937_64 random(seeds);
    const auto between = [&](double a, double b) {
      return a + (b - a) * static_cast<double>(random() >> 11U) * 0x1p-53;
    };
    const auto& [least, greatest] = scene_.sampling.region;
    for (std::uint64_t sample = block * kBlock; sample < std::min(end, (block + 1) * kBlock); ++sample) {
      const Complex c{between(least.real(), greatest.real()), between(least.imag(), greatest.imag())};
      const std::size_t moment = sample / 2 % moments_.size();
      const double dither = hasSpectrum(scene_) ? between(0, 1) : 0;
      if (sample >= done_) count(orbits[moment], cameras_[moment], channel, c, sample % 2 == 1, dither, stop);
    }
  }

  void count(const PlainOrbit& orbit, const Camera& camera, std::size_t channel, Complex c, bool odd,
             double dither, const std::stop_token& stop) {
    const Channel& limits = scene_.channels[channel];
    const std::int64_t n = orbit.escape(c, limits.maxIterations, stop).time;
    const bool anti = scene_.mode == Mode::kAntiBuddhabrot;
    if (anti ? n != 0 : n < limits.minIterations) return;
    Histogram& histogram = film_->histogram(channel);
    const ChannelReader film = histogram.reader(1);
    const auto [low, high] = scene_.spectrum.range;
    Points points{orbit.start(c)};
    for (std::int64_t k = 1; k <= (anti ? limits.maxIterations : n) && !stop.stop_requested(); ++k) {
      orbit.advance(points, c);
      const std::optional<uint> pixel = camera.pixelOf(points[0], c, film);
      if (k <= scene_.orbit.skip || !pixel) continue;
      std::uint64_t counter = counterOf(film.plan, *pixel, odd);
      if (hasSpectrum(scene_)) {
        const double value =
            spectrumValue(scene_, orbit.settings, c, points, static_cast<double>(k), static_cast<double>(n));
        const double place = 7 * ((std::isfinite(value) ? value : 0) - low) / (high - low);
        counter +=
            static_cast<std::uint64_t>(std::clamp(place + dither, 0.0, 7.0)) * planeCounters(film.plan);
      }
      ++std::atomic_ref(histogram.counters()[counter]);
    }
  }

  Scene scene_;
  std::vector<Scene> moments_;
  std::vector<Camera> cameras_;
  std::uint64_t stream_;
  Communicator& ranks_;
  unsigned threads_;
  std::shared_ptr<Film> film_;
  std::uint64_t done_;
};

double convergedValue(const End& end, double converge) {
  const auto closeness = [](double step) { return std::log(std::log1p(1 / (step * step + 1e-305))); };
  const double before = closeness(std::abs(end.points[1] - end.points[2]));
  const double share =
      (closeness(converge) - before) / (closeness(std::abs(end.points[0] - end.points[1])) - before);
  return static_cast<double>(end.time) - (end.time > 1 && share >= 0 && share <= 1 ? 1 - share : 0);
}

double smoothValue(const PlainOrbit& orbit, const End& end, Complex c) {
  const auto time = static_cast<double>(end.time);
  const Complex z = end.points[0];
  if (orbit.settings.converge > 0 && orbit.isWithinRadius(z))
    return convergedValue(end, orbit.settings.converge);
  if (!hasDegree(orbit.bound.step)) return time;
  const Complex fromZero = orbit.next(0, 0, c);
  const double logSize = std::log(std::abs(z));
  const double degree = std::log(std::abs(orbit.next(z, end.points[1], c) -
                                          (std::isfinite(std::abs(fromZero)) ? fromZero : 0))) /
                        logSize;
  const double offset = 1 - std::log(logSize) / std::log(degree);
  return degree > 1 && std::isfinite(degree) && std::isfinite(offset) ? std::max(0.0, time + offset) : time;
}

class ReferenceBackend final : public Backend {
 public:
  explicit ReferenceBackend(unsigned threads) : threads_(threads) {}

  [[nodiscard]] std::string name() const override { return "reference"; }
  [[nodiscard]] std::string device() const override {
    return fmt::format("{} thread{}", threads_, threads_ == 1 ? "" : "s");
  }

  std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) override {
    return std::make_unique<ReferenceTracer>(scene, options, threads_);
  }

  [[nodiscard]] bool canContinue(const Scene& scene, const Counts& counts) const override {
    return counts.film->shape() == oneHistogramPerChannel(scene) &&
           counts.samplerState == stateAt(counts.samples);
  }

  void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                    const std::stop_token& stop) override {
    const PlainOrbit orbit{scene.orbit, bindOrbit(scene.orbit, scene.coefficients)};
    const std::size_t width = scene.image.columns();
    const std::int64_t limit = iterationLimit(scene);
    const bool isExact = usesManyDigits(scene);
    parallelFor(threads_, rows.count * width, [&](std::size_t index, unsigned /*thread*/) {
      const std::size_t row = rows.first + index / width;
      const std::size_t column = index % width;
      const double across = static_cast<double>(column) + rows.across;
      const double down = static_cast<double>(row) + rows.down;
      const Complex c = planePoint(scene, across, down);
      const auto inManyDigits = [&] {
        const Escape escape = escapeInManyDigits(scene, exactPlanePoint(scene, across, down), limit, stop);
        return End{escape.time, {escape.point}};
      };
      const End end = isExact ? inManyDigits() : orbit.escape(c, limit, stop);
      const std::size_t pixel = row * width + column;
      map.times()[pixel] = static_cast<std::uint32_t>(end.time);
      map.smooth()[pixel] = end.time == 0 ? 0 : static_cast<float>(smoothValue(orbit, end, c));
      if (map.hasAngles() && std::isfinite(std::abs(end.points[0])))
        map.angles()[pixel] = static_cast<float>(std::arg(end.points[0]));
    });
  }

 private:
  unsigned threads_;
};

}  // namespace

std::unique_ptr<Backend> openReferenceBackend(unsigned threads) {
  return std::make_unique<ReferenceBackend>(threads);
}

}  // namespace gb
