// The one interface of all back ends.
#pragma once

#include <memory>
#include <stop_token>
#include <string>

#include "film/escape_map.h"
#include "sampling/tracer.h"

namespace gb {

// A back end and its tracers are used by the thread that opened it. Scenes must be valid, and those of
// densities must be a countedScene().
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

  // Times a bare loop of adds, scattered over 2^log2Counters counters of the kind that it traces into.
  virtual std::optional<double> bareAddsPerSecond(unsigned /*log2Counters*/, double /*seconds*/) {
    return std::nullopt;
  }

  // The tracer must not outlive the back end. A film that does not fit in memory is an InputError.
  std::unique_ptr<Tracer> start(const Scene& scene) { return startWith(scene, {}); }
  virtual std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) = 0;
  std::unique_ptr<Tracer> traced(const Scene& scene, std::uint64_t samples,
                                 const TraceOptions& options = {}) {
    std::unique_ptr<Tracer> tracer = startWith(scene, options);
    tracer->traceUpTo(samples, {});
    return tracer;
  }
  // Whether its tracers lay out a film and draw samples as the one did that made these counts.
  [[nodiscard]] virtual bool canContinue(const Scene& scene, const Counts& counts) const = 0;

  // Works for about that long on the reference orbits of a deep zoom, and returns the share that is done.
  // traceEscapes() does whatever is left.
  virtual double prepareEscapes(const Scene& /*scene*/, bool /*isPreview*/, double /*seconds*/,
                                const std::stop_token& /*stop*/) {
    return 1;
  }
  virtual void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                            const std::stop_token& stop) = 0;
  EscapeMap escapesOf(const Scene& scene) {
    EscapeMap map(scene);
    traceEscapes(scene, {.count = scene.image.rows()}, map, {});
    return map;
  }
};

}  // namespace gb
