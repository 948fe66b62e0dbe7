// What a tree means, read plainly with std::complex.
#pragma once

#include <optional>

#include "formula/tree.h"

namespace gb {

// The tree must have no coefficients left: see bindCoefficients().
Complex evaluate(const Node& node, Complex z, Complex c, Branch branch, Complex previous = 0);

// Puts the coefficients' values in, and works out every part that depends on neither z nor c.
Node bindCoefficients(const Node& node, const Coefficients& coefficients, Branch branch);

// A bound tree with nothing special about the values that sliders can change. What holds of it holds wherever
// they stand.
Node withGenericValues(Node node);

// The node's value, if it is a whole number small enough to raise to by multiplying.
std::optional<int> wholeExponent(const Node& node);

}  // namespace gb
