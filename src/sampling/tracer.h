// What a session needs of a back end, for one scene's densities.
#pragma once

#include <stop_token>

#include "base/error.h"
#include "develop/developer.h"
#include "plan/trace_options.h"

namespace gb {

// Counts the orbits of one scene. Any way of splitting the same total between calls gives the same film.
class Tracer : public FilmKeeper {
 public:
  // Traces until each channel has had `samples` in all. A stop request ends it soon: samples() then stays as
  // it was, and the counts are spoilt. After a DeviceError it can trace no more.
  virtual void traceUpTo(std::uint64_t samples, const std::stop_token& stop) = 0;

  [[nodiscard]] virtual Priors priors() const { return {}; }

  // The film, brought up to date, and the sampler's state. They outlive the tracer.
  virtual Counts counts() = 0;
};

}  // namespace gb
