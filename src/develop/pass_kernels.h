// The passes on the CPU's vectors.
#pragma once

#include "kernels/picture/passes.h"

namespace gb {

// Its samples must have 16 bits.
void runPassOnRow(const PassJob& job, uint layer, uint y);

}  // namespace gb
