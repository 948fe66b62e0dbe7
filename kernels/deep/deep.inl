// The maths of a deep zoom, for plain and for scaled deltas. The includer has a DeepSetup `setup`, says
// whether it isSquare(), and what anyOf() and allOf() a Mask and the greatestOf() a Real are.

#include "kernels/deep/scaled.inl"

GB_FN ScaledPair pairOf(Scalar re, Scalar exponent) {
  ScaledPair pair;
  pair.re = re;
  pair.im = Scalar(0);
  pair.exponent = exponent;
  return pair;
}

// The norm of a plain delta, and at least the log2 of a scaled one's size.
GB_FN Real sizeOf(Complex delta) { return norm(delta); }
GB_FN Real sizeOf(Scaled delta) { return delta.exponent + Real(1.5); }

// The two limits lie apart, so that a delta does not go back and forth.
GB_METHOD bool wantsOtherKind(Scaled delta) {
  return allOf(delta.exponent > Real(setup.leastPlainExponent + Scalar(16)));
}
GB_METHOD bool wantsOtherKind(Complex delta) {
  return setup.leastPlainNorm > Scalar(0) && anyOf(norm(delta) < Real(setup.leastPlainNorm));
}

#define GB_DELTA Complex
#define GB_VALUE plainOf
#define GB_IS_SCALED false
#include "kernels/deep/deep_walk.inl"

#define GB_DELTA Scaled
#define GB_VALUE scaledOf
#define GB_IS_SCALED true
#include "kernels/deep/deep_walk.inl"
