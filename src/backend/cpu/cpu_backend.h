// Traces on all cores, in vectors.
#pragma once

#include "backend/backend.h"

namespace gb {

// `allowFastPaths` is false only to test and time the general program.
std::unique_ptr<Backend> openCpuBackend(unsigned threads, bool allowFastPaths = true);

// An estimate, from the width of the vectors.
double doubleOperationsPerSecond(unsigned threads);

}  // namespace gb
