// How an orbit starts, steps and ends: in vectors, in warps and on the host.
//
// The includer supplies stepDynamics(), what formula.inl has, and what is known when it is
// compiled: kPath, kMandelbrot, kStartMayBeProgram, polynomialDegree() and hasRealPowers().

// Whether this code has to carry the z before, and whether this formula uses it.
GB_MEMBER_CONSTANT bool kMayRemember = kPath == kProgram && kProgramMayRemember;
GB_METHOD bool remembers() { return kMayRemember && GB_SELDOM(stepDynamics().remembers != 0); }
GB_METHOD bool converges() { return kMayRemember && GB_SELDOM(stepDynamics().convergeSquared > Scalar(0)); }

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
GB_METHOD Complex pointAfter(Complex z, Complex previous, GB_IN(Drive) drive) {
  if (kPath == kQuadratic) return squareAdd(z, drive.term);
  if (kPath == kProgram) return programStep(z, previous, drive);
  if (kPath == kFolded) return foldedPolynomial(stepDynamics(), z, drive.term);
  if (hasRealPowers()) return realPolynomial(stepDynamics(), polynomialDegree(), z, drive.term);
  return complexPolynomial(stepDynamics(), polynomialDegree(), z, drive.term);
}

// `drive` is driveAt(state.c), which a loop works out once.
GB_METHOD void advance(GB_INOUT(OrbitState) state, GB_IN(Drive) drive) {
  Complex previous = state.previous;
  if (remembers()) state.previous = state.z;
  state.z = pointAfter(state.z, previous, drive);
}

// False for a point that is not finite.
GB_METHOD Mask isWithinRadius(Complex z) { return norm(z) <= Real(stepDynamics().radiusSquared); }

// After a step.
GB_METHOD Mask goesOn(GB_IN(OrbitState) state) {
  if (!converges()) return isWithinRadius(state.z);
  return isWithinRadius(state.z) && Real(stepDynamics().convergeSquared) <= squaredStepOf(state);
}

// Copies the parts that a step changes, from a state with the same c.
GB_METHOD void moveTo(GB_INOUT(OrbitState) state, GB_IN(OrbitState) other) {
  state.z = other.z;
  if (kMayRemember) state.previous = other.previous;
}
GB_METHOD void moveWhere(Mask condition, GB_INOUT(OrbitState) state, GB_IN(OrbitState) other) {
  state.z = choose(condition, other.z, state.z);
  if (remembers()) state.previous = choose(condition, other.previous, state.previous);
}

// Whether an orbit has come back to an earlier point, and to the z before that. It then repeats for ever.
GB_METHOD Mask repeats(GB_IN(OrbitState) state, Complex z, Complex previous) {
  if (!remembers()) return isSame(state.z, z);
  return isSame(state.z, z) && isSame(state.previous, previous);
}
