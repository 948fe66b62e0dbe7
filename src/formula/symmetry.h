// Proves mirror symmetry.
#pragma once

#include "formula/tree.h"

namespace gb {

// True only if f(conj z, conj c) = conj f(z, c) everywhere. The tree must be bound.
bool commutesWithConjugation(const Node& node);

}  // namespace gb
