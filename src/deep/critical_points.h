// Where a polynomial's slope is 0. Its coefficients run from the constant up.
#pragma once

#include <vector>

#include "deep/big_complex.h"

namespace gb {

// Each once, however many times it counts.
std::vector<BigComplex> criticalPointsOf(const std::vector<BigComplex>& powers);

// The first `count` coefficients of the same polynomial in z - point.
std::vector<BigComplex> powersAbout(std::vector<BigComplex> powers, const BigComplex& point,
                                    std::size_t count);

}  // namespace gb
