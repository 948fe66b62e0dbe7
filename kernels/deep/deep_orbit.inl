// What is done to one pixel of a deep zoom before, between and after its walks.

#include "kernels/deep/deep.inl"

GB_FN ScaledPair pairOf(Complex x, Real exponent) {
  ScaledPair pair = pairOf(x.re, exponent);
  pair.im = x.im;
  return pair;
}

GB_FN ScaledPair pairOf(Scaled x) {
  if (x.exponent <= leastExponent()) return pairOf(Real(0), Real(0));
  if (abs(x.exponent) < Real(500)) return pairOf(plainOf(x), Real(0));
  return pairOf(x.mantissa, x.exponent);
}

GB_METHOD Scaled deltaCOf(uint column, uint row) {
  Complex pixels =
      complexOf(Real(column) - setup.centerColumn, negateIf(setup.flips != 0, setup.centerRow - Real(row)));
  return multiplyAdd(normalised(pixels, Real(0)), scaledOf(setup.perColumn), scaledOf(setup.toCenter));
}

GB_METHOD DeepOrbit beginOrbit(Scaled deltaC) {
  DeepOrbit orbit;
  orbit.delta = pairOf(sumOfTerms(setup.stepTerms, setup.stepTerms + setup.startTerms, deltaC, deltaC));
  orbit.waypoint = 0U;
  orbit.time = 0;
  return orbit;
}

// What walk() takes as deltaC.
GB_METHOD ScaledPair drivingPart(Scaled deltaC) {
  if (setup.stepTerms == 0) return pairOf(Real(0), Real(0));
  return pairOf(deltaC);
}

GB_METHOD bool needsScaling(GB_IN(DeepOrbit) orbit) {
  return setup.leastPlainNorm > Real(0) && norm(plainOf(orbit.delta)) < setup.leastPlainNorm;
}

// Moves the pixel to the start of the nearest anchor's orbit, unless that would cost it too many digits and
// its reference goes on. Returns whether it did.
GB_METHOD bool rebase(GB_INOUT(DeepOrbit) orbit) {
  Waypoint here = GB_AT(setup, waypoints, orbit.waypoint);
  Scaled delta = scaledOf(orbit.delta);
  Scaled least = rebasedOn(0U, here, delta);
  uint nearest = 0U;
  for (uint anchor = 1U; anchor < uint(setup.anchorCount); ++anchor) {
    Scaled other = rebasedOn(anchor, here, delta);
    if (!isSmaller(other, Real(1), least)) continue;
    least = other;
    nearest = anchor;
  }
  if (here.isLast == 0U && !isSmaller(least, Real(1048576), delta)) return false;
  orbit.delta = pairOf(least);
  orbit.waypoint = GB_AT(setup, anchors, nearest).firstWaypoint;
  return true;
}

// These are of a pixel that has just escaped.
GB_METHOD Complex lastPointOf(GB_IN(DeepOrbit) orbit) {
  return pointOf(GB_AT(setup, waypoints, orbit.waypoint), plainOf(orbit.delta));
}

GB_METHOD Real smoothValueOf(GB_IN(DeepOrbit) orbit) {
  Complex z = lastPointOf(orbit);
  Complex growth = multiply(slopeOver(0U, negate(plainOf(GB_AT(setup, anchors, 0U).point)), z), z);
  return smoothValueOf(Real(orbit.time), z, growth, realComplex(Real(0)));
}
