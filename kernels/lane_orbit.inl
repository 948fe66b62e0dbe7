// An orbit in the registers of one GPU lane.

struct LaneOrbit {
  Complex c;
  Complex z;
  // An earlier point. Meeting it again proves a cycle.
  Complex mark;
  Real nearest;
  int k;
  // The last step: the limit while tracing, and the orbit's own in a replay.
  int end;
  // Of the cycle, once one is found.
  int period;
  float hits;
  uint cell;
  uint flags;
};

GB_FN LaneOrbit orbitFrom(Complex c, Complex start, int limit) {
  LaneOrbit orbit;
  orbit.c = c;
  orbit.z = start;
  orbit.mark = start;
  orbit.nearest = infinity();
  orbit.k = 0;
  orbit.end = limit;
  orbit.period = 0;
  orbit.hits = 0.0F;
  orbit.cell = 0U;
  orbit.flags = 0U;
  return orbit;
}

GB_FN LaneOrbit resumed(PausedOrbit paused) {
  LaneOrbit orbit;
  orbit.c = complexOf(Real(paused.cRe), Real(paused.cIm));
  orbit.z = complexOf(Real(paused.zRe), Real(paused.zIm));
  orbit.mark = complexOf(Real(paused.markRe), Real(paused.markIm));
  orbit.nearest = Real(paused.nearest);
  orbit.k = paused.k;
  orbit.end = paused.end;
  orbit.period = paused.period;
  orbit.hits = paused.hits;
  orbit.cell = paused.cell;
  orbit.flags = paused.flags;
  return orbit;
}

GB_FN PausedOrbit pausedOf(GB_IN(LaneOrbit) orbit) {
  PausedOrbit paused;
  paused.cRe = double(orbit.c.re);
  paused.cIm = double(orbit.c.im);
  paused.zRe = double(orbit.z.re);
  paused.zIm = double(orbit.z.im);
  paused.markRe = double(orbit.mark.re);
  paused.markIm = double(orbit.mark.im);
  paused.nearest = double(orbit.nearest);
  paused.k = orbit.k;
  paused.end = orbit.end;
  paused.period = orbit.period;
  paused.hits = orbit.hits;
  paused.cell = orbit.cell;
  paused.flags = orbit.flags;
  return paused;
}

// Brent's method: the mark moves on at each power of two.
GB_FN bool closesCycle(GB_INOUT(LaneOrbit) orbit) {
  if (isSame(orbit.z, orbit.mark)) return true;
  if ((orbit.k & (orbit.k - 1)) == 0) orbit.mark = orbit.z;
  return false;
}

// For an orbit that has just closed a cycle.
GB_FN int periodOf(GB_IN(LaneOrbit) orbit) {
  int marked = orbit.k - 1;
  while ((marked & (marked - 1)) != 0) marked &= marked - 1;
  return orbit.k - marked;
}
