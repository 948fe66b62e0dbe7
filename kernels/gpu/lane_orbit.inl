// An orbit in the registers of one lane. It is first traced to learn its fate, and may then be replayed.

struct Orbit {
  OrbitState state;
  // The steps so far.
  int k;
  // What the kernel's task knows it by. The stepping and the queues only carry it along.
  uint tag;

  // While it is traced: where a replay would begin,
  OrbitState origin;
  int originStep;
  // a point whose return proves a cycle,
  OrbitState mark;
  int markStep;
  // and its least squared distance from the view.
  Real nearest;

  // While it is replayed: the last step, the length of its cycle or 0, and its hits so far.
  int end;
  int period;
  float hits;
  // For a spectrum. A promoted orbit's replay ends before its escape.
  int escapeTime;
  Moves moves;
};

// How a stage of tracing ended.
GB_MEMBER_CONSTANT int kGoesOn = 0;
GB_MEMBER_CONSTANT int kEscaped = 1;
GB_MEMBER_CONSTANT int kStays = 2;
// Of a lane that has no orbit.
GB_MEMBER_CONSTANT int kAbsent = 3;

// These many steps are unrolled between two tests.
GB_MEMBER_CONSTANT int kRun = kPath == kQuadratic ? 8 : (kPath == kPolynomial ? 4 : 1);

GB_METHOD Orbit orbitFrom(GB_IN(OrbitState) state, int k, uint tag) {
  Orbit orbit;
  orbit.state = state;
  orbit.k = k;
  orbit.tag = tag;
  orbit.origin = state;
  orbit.originStep = k;
  orbit.mark = state;
  orbit.markStep = k;
  orbit.nearest = infinity();
  orbit.end = 0;
  orbit.period = 0;
  orbit.hits = 0.0F;
  orbit.escapeTime = 0;
  orbit.moves = movesFrom(realComplex(Real(0)));
  return orbit;
}

// Turns a trace that has ended into its replay.
GB_METHOD void rewind(GB_INOUT(Orbit) orbit) {
  orbit.end = orbit.k;
  orbit.escapeTime = orbit.k;
  orbit.k = orbit.originStep;
  moveTo(orbit.state, orbit.origin);
}

// What a run of steps notes of its points.
GB_MEMBER_CONSTANT int kWatchNothing = 0;
GB_MEMBER_CONSTANT int kWatchUntilted = 1;
GB_MEMBER_CONSTANT int kWatchAny = 2;

// With no branch between the two.
GB_FN bool both(bool a, bool b) { return bool(int(a) & int(b)); }
GB_METHOD bool isRepeat(GB_IN(OrbitState) a, GB_IN(OrbitState) b) {
  if (kMayRemember) return repeats(a, b.z, b.previous);
  return both(a.z.re == b.z.re, a.z.im == b.z.im);
}
