// The one interface of all back ends.
#pragma once

#include <memory>
#include <stdexcept>
#include <stop_token>
#include <string>

#include "backend/device_frame.h"
#include "base/team.h"
#include "film/counts.h"
#include "film/escape_map.h"
#include "film/picture.h"
#include "scene/scene.h"

namespace gb {

// A GPU, or its driver, has failed.
class DeviceError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

class CellTree;
// What the samplers of a tracer have learnt, one for each of its traces.
using Lessons = std::vector<std::shared_ptr<const CellTree>>;

struct TraceOptions {
  // A head start from a similar scene. The same scene alone will then not repeat the bytes.
  Lessons lessons{};
  // For motion blur: scenes that differ in their view, coefficients and radius, and share the samples in
  // turn.
  std::vector<Scene> moments{};
  // Each of a seed's streams has other samples.
  std::uint64_t stream = 0;
  // To go on from, if Backend::canContinue() says so. A rank that does not lead has no film in them.
  Counts counts{};
  // What the caller holds besides.
  std::uint64_t otherBytes = 0;
  // Its ranks share the samples, and must all make the same calls. Only the leader's film is whole.
  Team* team = &soloTeam();
  // Whether the sampler's rounds are sized for a GPU. If not set, the back end decides.
  std::optional<bool> largeRounds{};
  // If not 0, about this many samples will be traced in one call, and shown at once.
  std::uint64_t previewSamples = 0;
};

// Counts the orbits of one scene. Any way of splitting the same total between calls gives the same film.
class Tracer {
 public:
  virtual ~Tracer() = default;

  // Traces until each channel has had `samples` in all. A stop request ends it soon, and spoils the counts.
  virtual void traceUpTo(std::uint64_t samples, const std::stop_token& stop) = 0;

  // For each channel. After a DeviceError the tracer falls back to its last film, and can trace no more.
  [[nodiscard]] virtual std::uint64_t samples() const = 0;

  [[nodiscard]] virtual Lessons lessons() const { return {}; }

  // Brings the film up to date. It stays valid until the next call.
  virtual const Film& film() = 0;

  // These four leave the film on a GPU that can read it there. See Film::noise() and measureLevels().
  virtual std::optional<double> noise() { return film().noise(); }
  virtual std::vector<Levels> levels(unsigned threads, bool extremesOnly) {
    return measureLevels(film(), threads, extremesOnly);
  }
  // With `depth` bits in each sample, 8 or 16. Nothing unless a GPU can develop it.
  virtual std::optional<Picture> devicePicture(const Scene& /*look*/, int /*depth*/) { return std::nullopt; }
  // The densities, left on the GPU for the window. Null unless the back end can share them.
  virtual std::shared_ptr<const DeviceFrame> deviceFrame() { return nullptr; }

  // The film, brought up to date, and the sampler's state. They outlive the tracer.
  virtual Counts counts() = 0;
};

// Some rows of an escape-time picture, at one place within each pixel.
struct EscapeRows {
  std::size_t first = 0;
  std::size_t count = 0;
  // In pixels, from the top left corner.
  double across = 0.5;
  double down = 0.5;
};

// A back end and its tracers are used by the thread that opened it. Scenes must be valid.
class Backend {
 public:
  virtual ~Backend() = default;

  // Such as "cpu" and "8 threads, AVX2".
  [[nodiscard]] virtual std::string name() const = 0;
  [[nodiscard]] virtual std::string device() const = 0;

  // If a GPU will trace the scene: the samples a second that it would manage even if all orbits were long.
  [[nodiscard]] virtual std::optional<double> leastGpuRate(const Scene& /*scene*/) const {
    return std::nullopt;
  }

  // The tracer must not outlive the back end. A film that does not fit in memory is an InputError.
  std::unique_ptr<Tracer> start(const Scene& scene) { return startWith(scene, {}); }
  virtual std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) = 0;
  // Whether its tracers lay out a film and draw samples as the one did that made these counts.
  [[nodiscard]] virtual bool canContinue(const Scene& scene, const Counts& counts) const = 0;

  virtual void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                            const std::stop_token& stop) = 0;
};

}  // namespace gb
