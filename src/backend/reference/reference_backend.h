// The reference that all other back ends are tested against: scalar, double, random, with no shortcuts.
#pragma once

#include "backend/backend.h"

namespace gb {

std::unique_ptr<Backend> openReferenceBackend(unsigned threads);

}  // namespace gb
