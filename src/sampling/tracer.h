// What a session needs of a back end, for one scene's densities.
#pragma once

#include <stop_token>

#include "base/error.h"
#include "film/film_reader.h"
#include "film/picture.h"
#include "plan/trace_options.h"

namespace gb {

// Counts the orbits of one scene. Any way of splitting the same total between calls gives the same film.
class Tracer {
 public:
  virtual ~Tracer() = default;

  // Traces until each channel has had `samples` in all. A stop request ends it soon, and spoils the counts.
  virtual void traceUpTo(std::uint64_t samples, const std::stop_token& stop) = 0;

  // For each channel. After a DeviceError the tracer falls back to its last film, and can trace no more.
  [[nodiscard]] virtual std::uint64_t samples() const = 0;

  [[nodiscard]] virtual Priors priors() const { return {}; }

  // Brings the film up to date. It stays valid until the next call.
  virtual const Film& film() = 0;

  // These four leave the film on a GPU that can read it there. See Film::noise() and measureLevels().
  virtual std::optional<double> noise() { return film().noise(); }
  virtual std::vector<Levels> levels(unsigned threads, bool extremesOnly) {
    return measureLevels(film(), threads, extremesOnly);
  }
  // With `depth` bits in each sample, 8 or 16. Nothing unless a GPU can develop it.
  virtual std::optional<Picture> devicePicture(const Scene& /*look*/, int /*depth*/) { return std::nullopt; }
  // A frame that is left on the GPU, and its levels. Nothing unless the back end can make one so.
  virtual std::optional<FilmMeasures> deviceFrame(const Filtering& /*filtering*/) { return std::nullopt; }

  // The film, brought up to date, and the sampler's state. They outlive the tracer.
  virtual Counts counts() = 0;
};

}  // namespace gb
