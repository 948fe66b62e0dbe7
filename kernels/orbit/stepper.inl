// step.inl as members of a C++ struct, with no more known of the formula than kPath and kStartMayBeProgram.

const Dynamics& ownDynamics;
static constexpr bool kMandelbrot = false;

GB_METHOD int polynomialDegree() { return kPath == kRealCubic ? 3 : ownDynamics.degree; }
GB_METHOD bool hasRealPowers() { return kPath == kRealCubic || ownDynamics.isReal != 0; }
GB_METHOD const Dynamics& stepDynamics() { return ownDynamics; }

#include "kernels/orbit/formula.inl"
#include "kernels/orbit/step.inl"
