// Names one compiled form of a GPU kernel.
#pragma once

#include <compare>
#include <cstdint>

#include "kernels/dynamics.h"

namespace gb {

enum class KernelTask : std::uint8_t {
  kTrace,
  kEscape,
  // One thread for each sample, run to its end: what `bench` compares the tuned kernel with.
  kBaseline,
};

struct KernelChoice {
  KernelTask task = KernelTask::kTrace;
  bool wide = false;
  int path = kQuadratic;
  int degree = 2;
  bool startIsProgram = false;

  auto operator<=>(const KernelChoice&) const = default;
};

}  // namespace gb
