// An orbit in the registers of one lane, and its step.
//
// The includer supplies `job`, and these facts of the kernel: kPath, kMandelbrot, kStartMayBeProgram,
// polynomialDegree(), hasRealPowers(), and the two functions of formula.inl.

struct Orbit {
  Complex c;
  Complex z;
  // Where a replay would begin.
  Complex origin;
  // The point of step `lap`. Meeting it again proves a cycle.
  Complex mark;
  // In a trace, the least squared distance from the view. In a replay, the hits.
  Real note;
  int k;
  // Of a replay.
  int end;
  // Once a cycle is found, and in a replay: its period, or 0.
  int lap;
  uint tag;
};

// How a stage of tracing ended.
GB_MEMBER_CONSTANT int kGoesOn = 0;
GB_MEMBER_CONSTANT int kEscaped = 1;
GB_MEMBER_CONSTANT int kStays = 2;
// Of a lane that has no orbit.
GB_MEMBER_CONSTANT int kAbsent = 3;

// These many steps are unrolled between two tests.
GB_MEMBER_CONSTANT int kRun = kPath == kQuadratic ? 8 : (kPath == kPolynomial ? 4 : 1);

GB_METHOD Drive driveAt(Complex c) {
  Drive drive = driveOf(kPath, job.setup.dynamics, c);
  if (kMandelbrot) drive.term = c;
  return drive;
}

GB_METHOD Complex startAt(Complex c) {
  if (kStartMayBeProgram) return programStart(c);
  return startOf(false, job.setup.dynamics, c);
}

GB_METHOD Complex pointAfter(Complex z, GB_IN(Drive) drive) {
  if (kPath == kPolynomial) {
    if (hasRealPowers()) return realPolynomial(job.setup.dynamics, polynomialDegree(), z, drive.term);
    return complexPolynomial(job.setup.dynamics, polynomialDegree(), z, drive.term);
  }
  if (kPath == kProgram) return programStep(z, drive);
  return squareAdd(z, drive.term);
}

GB_METHOD Orbit orbitFrom(Complex c, Complex z, int k, uint tag) {
  Orbit orbit;
  orbit.c = c;
  orbit.z = z;
  orbit.origin = z;
  orbit.mark = z;
  orbit.note = infinity();
  orbit.k = k;
  orbit.end = 0;
  orbit.lap = k;
  orbit.tag = tag;
  return orbit;
}

// What a run of steps notes of its points.
GB_MEMBER_CONSTANT int kWatchNothing = 0;
GB_MEMBER_CONSTANT int kWatchUntilted = 1;
GB_MEMBER_CONSTANT int kWatchAny = 2;

// With no branch between the two.
GB_FN bool both(bool a, bool b) { return bool(int(a) & int(b)); }
GB_FN bool isRepeat(Complex a, Complex b) { return both(a.re == b.re, a.im == b.im); }
