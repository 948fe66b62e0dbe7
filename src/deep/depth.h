// Which scenes are traced in many digits, and the plain way to do so.
#pragma once

#include <functional>
#include <stop_token>

#include "scene/scene.h"

namespace gb {

// Whether it isDeep(), and has a formula for which that can be done.
bool usesManyDigits(const Scene& scene);

struct Escape {
  // 0 if the orbit stays.
  std::int64_t time = 0;
  Complex point{};
};

// One orbit of a scene that usesManyDigits(), all in full precision. That takes microseconds a step.
Escape escapeInManyDigits(const Scene& scene, const DecimalComplex& c, std::int64_t limit,
                          const std::stop_token& stop = {}, const std::function<void(Complex)>& watch = {});

}  // namespace gb
