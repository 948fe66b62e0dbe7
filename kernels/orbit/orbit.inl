// The parts that step.inl is made of, and what is known of an orbit without tracing it.

GB_FN OrbitState stateOf(Complex c, Complex z) {
  OrbitState state;
  state.c = c;
  state.z = z;
  state.previous = realComplex(Real(0));
  return state;
}

GB_FN Real squaredStepOf(GB_IN(OrbitState) state) { return norm(subtract(state.z, state.previous)); }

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

GB_FN Complex linearStart(GB_IN(Dynamics) dynamics, Complex c) {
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

GB_FN Complex folded(int parts, Complex z) {
  return complexOf(absIf((parts & 1) != 0, z.re), absIf((parts & 2) != 0, z.im));
}

GB_FN Complex foldedPolynomial(GB_IN(Dynamics) dynamics, Complex z, Complex term) {
  Complex before = folded(dynamics.folding.before, z);
  Complex value;
  if (dynamics.folding.isSquare != 0) {
    value = complexOf(fnma(before.im, before.im, before.re * before.re), (before.re + before.re) * before.im);
  } else {
    value = realPolynomial(dynamics, dynamics.degree, before, realComplex(Real(0)));
  }
  Complex after = folded(dynamics.folding.after, value);
  return complexOf(fma(after.re, Real(dynamics.folding.scales.re), term.re),
                   fma(after.im, Real(dynamics.folding.scales.im), term.im));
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

// It grows evenly from step to step where each step squares the last, and nearly so where each shortens it.
GB_FN Real closenessOf(Real squaredStep) {
  return logarithm(logarithmOfOnePlus(Real(1) / (squaredStep + smallestNormal() * Real(1024))));
}

// Of an orbit that converged at that time, from the squared lengths of its last two steps.
GB_FN Real convergedValueOf(Real time, Real stepBefore, Real lastStep, Real convergeSquared) {
  Real from = closenessOf(stepBefore);
  Real share = (closenessOf(convergeSquared) - from) / (closenessOf(lastStep) - from);
  return time - select(time > Real(1) && Real(0) <= share && share <= Real(1), Real(1) - share, Real(0));
}
