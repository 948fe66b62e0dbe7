// How an orbit starts, steps and ends: in vectors, in warps and on the host.
//
// The includer supplies stepDynamics(), the two functions of formula.inl, and what is known when it is
// compiled: kPath, kMandelbrot, kStartMayBeProgram, polynomialDegree() and hasRealPowers().

GB_METHOD Drive driveAt(Complex c) {
  Drive drive;
  drive.term = c;
  drive.angleOfC = Real(0);
  if (kPath == kProgram) drive.angleOfC = angleForBranch(stepDynamics(), c);
  if (kPath != kProgram && !kMandelbrot)
    drive.term = multiplyAdd(fromPair(stepDynamics().timesC), c, fromPair(stepDynamics().powers[0]));
  return drive;
}

GB_METHOD OrbitState startAt(Complex c) {
  return stateOf(c, kStartMayBeProgram ? programStart(c) : linearStart(stepDynamics(), c));
}

// The formula's value.
GB_METHOD Complex pointAfter(Complex z, GB_IN(Drive) drive) {
  if (kPath == kQuadratic) return squareAdd(z, drive.term);
  if (kPath == kProgram) return programStep(z, drive);
  if (kPath == kFolded) return foldedPolynomial(stepDynamics(), z, drive.term);
  if (hasRealPowers()) return realPolynomial(stepDynamics(), polynomialDegree(), z, drive.term);
  return complexPolynomial(stepDynamics(), polynomialDegree(), z, drive.term);
}

// `drive` is driveAt(state.c), which a loop works out once.
GB_METHOD void advance(GB_INOUT(OrbitState) state, GB_IN(Drive) drive) {
  state.z = pointAfter(state.z, drive);
}

// False for a point that is not finite.
GB_METHOD Mask goesOn(GB_IN(OrbitState) state) { return norm(state.z) <= Real(stepDynamics().radiusSquared); }
