// Everything that the tuned back ends need to know of a scene, worked out once for all of them.
#pragma once

#include "kernels/orbit/trace_job.h"
#include "plan/orbit_plan.h"
#include "plan/sampler_setup.h"
#include "plan/view_plan.h"

namespace gb {

enum class Width : std::uint8_t {
  kSingle,
  // Single for the first kPromotionStep steps of each orbit, then double.
  kPromoted,
  kDouble,
};

// One trace serves all the channels that have the same dynamics.
struct TracePlan {
  OrbitPlan orbit;
  ViewPlan view;
  Region sampled;
  Width width;
  const char* whyWidth;
  Counting counting;
  SamplerSetup sampler;
  HistogramShape shape;
  SpectrumScale spectrum;

  template <class Scalar>
  [[nodiscard]] TraceSetup<Scalar> setup(const Instruction<Scalar>* code) const {
    return {orbit.dynamics(code),
            view.projection<Scalar>(),
            {toPair<Scalar>(sampled.least), toPair<Scalar>(sampled.greatest - sampled.least)},
            counting,
            shape.layout(),
            spectrum};
  }
};

struct Plan {
  Plan(const Scene& scene, FastPaths fastPaths, const TraceOptions& options = {});

  // One plan for each moment, or the trace's own.
  [[nodiscard]] std::span<const TracePlan> momentsOf(std::size_t trace) const {
    return moments.empty() ? std::span(&traces[trace], 1) : moments[trace];
  }

  // What was chosen and why, for --verbose.
  [[nodiscard]] std::string describe() const;

  // Each has the histogram of the same index.
  std::vector<TracePlan> traces;
  // For motion blur: each trace at each moment. They differ only in the orbit and the view.
  std::vector<std::vector<TracePlan>> moments;
  FilmShape film;
};

// Whether a channel counts each orbit's mirror image too.
bool isMirrored(const Scene& scene, std::size_t channel);

struct EscapePlan {
  EscapePlan(const Scene& scene, const EscapeRows& rows, FastPaths fastPaths);

  template <class Scalar>
  [[nodiscard]] EscapeSetup<Scalar> setup(const Instruction<Scalar>* code) const {
    return {orbit.dynamics(code),
            toPair<Scalar>(center),
            toPair<Scalar>(perColumn),
            toPair<Scalar>(centerSpot),
            limit,
            orbit.mandelbrot ? 1 : 0,
            orbit.hasDegree ? 1 : 0,
            flips ? 1 : 0};
  }

  OrbitPlan orbit;
  Complex center;
  Complex perColumn;
  Complex centerSpot;
  int limit;
  bool wide;
  bool flips;
};

}  // namespace gb
