// Names one compiled form of an orbit kernel. Those that are compiled at run time depend on no slider.
#pragma once

#include <compare>
#include <cstdint>
#include <string>

#include "kernels/orbit/dynamics.h"

namespace gb {

// The file that KernelChoice::formula replaces.
inline constexpr std::string_view kFormulaFile = "kernels/orbit/formula.inl";

enum class KernelTask : std::uint8_t {
  kEscaping,
  kStaying,
  kEscapingSpectrum,
  kStayingSpectrum,
  kWalking,
  kEscapeTime,
  kBaseline,
  kDeep,
  kScatter
};

inline bool drawsStayingOrbits(KernelTask task) {
  return task == KernelTask::kStaying || task == KernelTask::kStayingSpectrum;
}
inline bool drawsSpectrum(KernelTask task) {
  return task == KernelTask::kEscapingSpectrum || task == KernelTask::kStayingSpectrum;
}

struct KernelChoice {
  KernelTask task = KernelTask::kEscaping;
  bool wide = false;
  int path = kQuadratic;
  // See OrbitPlan.
  int degree = 2;
  bool realPowers = false;
  bool mandelbrot = false;
  bool startIsProgram = false;
  // The programs as source, for a compiler. Empty if they are to be interpreted.
  std::string formula{};

  auto operator<=>(const KernelChoice&) const = default;
};

}  // namespace gb
