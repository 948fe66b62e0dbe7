// One step of an orbit. `path` is one of those in dynamics.h, and always a compile-time constant.

// What a step needs of c, worked out once for each orbit.
struct Drive {
  // c itself for a program; otherwise the part of the polynomial that does not depend on z.
  Complex term;
  Real angleOfC;
};

GB_FN Real angleForBranch(GB_IN(Dynamics) dynamics, Complex c) {
  if (dynamics.branch == kBranchArgC) return complexLog(c).im;
  return Real(0);
}

GB_FN Drive driveOf(int path, GB_IN(Dynamics) dynamics, Complex c) {
  Drive drive;
  if (path == kProgram) {
    drive.term = c;
    drive.angleOfC = angleForBranch(dynamics, c);
  } else {
    drive.term = multiplyAdd(fromPair(dynamics.timesC), c, fromPair(dynamics.powers[0]));
    drive.angleOfC = Real(0);
  }
  return drive;
}

// Without `mayBeProgram`, the start must be linear in c, and a GPU kernel does not carry the interpreter.
GB_FN Complex startOf(bool mayBeProgram, GB_IN(Dynamics) dynamics, Complex c) {
  if (mayBeProgram && dynamics.startLength > 0) {
    int end = dynamics.stepLength + dynamics.startLength;
    return runProgram(dynamics, dynamics.stepLength, end, c, c, angleForBranch(dynamics, c));
  }
  return multiplyAdd(fromPair(dynamics.startTimesC), c, fromPair(dynamics.startOffset));
}

// z is a root of x^2 - 2 re(z) x + |z|^2, so a real polynomial equals its remainder by that, which is linear.
// Finding it (Goertzel's recurrence) takes half the products of Horner's rule.
GB_FN Complex realPolynomial(GB_IN(Dynamics) dynamics, int degree, Complex z, Complex term) {
  Real size = norm(z);
  Real twice = z.re + z.re;
  Real older = Real(dynamics.powers[degree].re);
  Real newer = fma(z.re, older + older, Real(dynamics.powers[degree - 1].re));
  for (int k = degree - 2; k > 0; --k) {
    Real next = fnma(size, older, fma(twice, newer, Real(dynamics.powers[k].re)));
    older = newer;
    newer = next;
  }
  return complexOf(fma(newer, z.re, fnma(size, older, term.re)),
                   fma(newer, negateIf(dynamics.conjugated != 0, z.im), term.im));
}

GB_FN Complex complexPolynomial(GB_IN(Dynamics) dynamics, int degree, Complex z, Complex term) {
  Complex sum = fromPair(dynamics.powers[degree]);
  for (int k = degree - 1; k > 0; --k) sum = multiplyAdd(sum, z, fromPair(dynamics.powers[k]));
  bool conjugated = dynamics.conjugated != 0;
  return complexOf(fnma(sum.im, z.im, fma(sum.re, z.re, term.re)),
                   fma(sum.im, negateIf(conjugated, z.re), fma(sum.re, negateIf(conjugated, z.im), term.im)));
}

GB_FN Complex nextPoint(int path, GB_IN(Dynamics) dynamics, Complex z, GB_IN(Drive) drive) {
  if (path == kQuadratic) return squareAdd(z, drive.term);
  if (path == kProgram) return runProgram(dynamics, 0, dynamics.stepLength, z, drive.term, drive.angleOfC);
  if (path == kRealCubic) return realPolynomial(dynamics, 3, z, drive.term);
  if (dynamics.isReal != 0) return realPolynomial(dynamics, dynamics.degree, z, drive.term);
  return complexPolynomial(dynamics, dynamics.degree, z, drive.term);
}

// False for a point that is not finite.
GB_FN Mask isWithinRadius(GB_IN(Dynamics) dynamics, Complex z) {
  return norm(z) <= Real(dynamics.radiusSquared);
}

// The main cardioid and the period-2 disc of z^2 + c.
GB_FN Mask isInMainBulbs(Complex c) {
  Complex fromCusp = complexOf(c.re - Real(0.25), c.im);
  Real q = norm(fromCusp);
  Mask inCardioid = q * (q + fromCusp.re) < Real(0.25) * c.im * c.im;
  return inCardioid || norm(complexOf(c.re + Real(1), c.im)) < Real(0.0625);
}

// Of an orbit that escaped to z at that time. `next` is the step from z, and `fromZero` the step from 0.
GB_FN Real smoothValueOf(Real time, Complex z, Complex next, Complex fromZero) {
  Mask isFinite = abs(fromZero.re) + abs(fromZero.im) < infinity();
  Real logSize = logMagnitude(z);
  Real degree = logMagnitude(choose(isFinite, subtract(next, fromZero), next)) / logSize;
  Mask defined = logSize > Real(0) && degree > Real(1) && degree < infinity();
  Real value = time + select(defined, Real(1) - logarithm(logSize) / logarithm(degree), Real(0));
  return select(value < Real(0), Real(0), value);
}
