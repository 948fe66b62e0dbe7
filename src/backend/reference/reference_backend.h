// The definition that the other back ends are tested against: scalar, in double, at random, with no
// shortcuts.
#pragma once

#include "backend/backend.h"

namespace gb {

std::unique_ptr<Backend> openReferenceBackend(unsigned threads);

}  // namespace gb
