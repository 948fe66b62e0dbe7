// The one interface of all back ends.
#pragma once

#include <memory>
#include <stdexcept>
#include <stop_token>
#include <string>

#include "backend/device_frame.h"
#include "film/escape_map.h"
#include "film/film.h"
#include "scene/scene.h"

namespace gb {

// A GPU, or its driver, has failed.
class DeviceError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

class CellTree;
// What the samplers of a tracer have learnt, one for each of its traces.
using Lessons = std::vector<std::shared_ptr<const CellTree>>;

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

  // The densities, left on the GPU for the window. Null unless the back end can share them.
  virtual std::shared_ptr<const DeviceFrame> deviceFrame() { return nullptr; }

  // Brings the film up to date, and frees the working memory. Nothing more can be traced.
  virtual Film finish() = 0;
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

  // The tracer must not outlive the back end. A film that does not fit in memory is an InputError.
  std::unique_ptr<Tracer> start(const Scene& scene) { return startFrom(scene, {}); }
  // With a head start from a similar scene. The same scene alone will then not repeat the bytes.
  virtual std::unique_ptr<Tracer> startFrom(const Scene& scene, const Lessons& lessons) = 0;

  virtual void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                            const std::stop_token& stop) = 0;
};

// Throws InputError unless this much memory can be had for a picture of that size.
void requireMemory(std::uint64_t bytes, ImageSize image);

// Also leaves room for the picture that will be made from it.
Film allocateFilm(const FilmShape& shape);

}  // namespace gb
