// What a tree means, read plainly with std::complex.
#pragma once

#include <optional>

#include "formula/tree.h"

namespace gb {

// The tree must have no coefficients left: see bindCoefficients().
Complex evaluate(const Node& node, Complex z, Complex c, Branch branch, Complex previous = 0);

// Puts the coefficients' values in, and works out every part that depends on neither z nor c.
Node bindCoefficients(const Node& node, const Coefficients& coefficients, Branch branch);

// Gives the numbers that sliders can change arbitrary values, so that what holds for it holds for any.
Node withGenericValues(Node node);

// The node's value, if it is a whole number small enough to raise to by multiplying.
std::optional<int> wholeExponent(const Node& node);

}  // namespace gb
