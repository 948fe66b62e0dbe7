// Traces an orbit through one stage. The task supplies beginRun() and watch().

// Takes runs of `run` steps while they fit before `last`. `run` and `how` are compile-time constants. Returns
// whether the orbit is still within the radius, and stops too if it meets `near` again.
GB_METHOD bool takeRuns(GB_INOUT(Orbit) orbit, GB_IN(Drive) drive, int last, GB_IN(OrbitState) near, int run,
                        int how, bool isFirstStage) {
  bool within = true;
  GB_NO_UNROLL do {
    beginRun(orbit);
    GB_UNROLL for (int taken = 1; taken <= run; ++taken) {
      advance(orbit.state, drive);
      watch(orbit, how, isFirstStage);
      if (kSpectrum) orbit.k += int(within);
      // An orbit of the Mandelbrot set never comes back.
      if (!kMandelbrot || kSpectrum || taken == run) within = both(within, goesOn(orbit.state));
    }
    if (!kSpectrum) orbit.k += run;
  }
  while (both(both(within, orbit.k <= last - run), isFirstStage || !isRepeat(orbit.state, near)));
  return within;
}

// Traces at least one step, and at most to `last`. But for a spectrum, an escape is known only to within its
// run of steps. The first stage is too short for a cycle to be worth looking for.
GB_METHOD int traceTo(GB_INOUT(Orbit) orbit, int last, int how, bool isFirstStage) {
  Drive drive = driveAt(orbit.state.c);
  OrbitState first = orbit.state;
  int firstStep = orbit.k;
  bool within = true;
  bool hasMore = true;
  if (kRun > 1 && how != kWatchAny && orbit.k <= last - kRun) {
    if (how == kWatchNothing) {
      within = takeRuns(orbit, drive, last, first, kRun, kWatchNothing, isFirstStage);
    } else {
      within = takeRuns(orbit, drive, last, first, kRun, kWatchUntilted, isFirstStage);
    }
    hasMore = both(both(within, orbit.k < last), isFirstStage || !isRepeat(orbit.state, first));
  }
  if (hasMore) {
    if (kRun == 1 && how == kWatchNothing) {
      within = takeRuns(orbit, drive, last, first, 1, kWatchNothing, isFirstStage);
    } else {
      within = takeRuns(orbit, drive, last, first, 1, how, isFirstStage);
    }
  }
  if (!within) return kEscaped;
  if (isFirstStage || !isRepeat(orbit.state, first)) return kGoesOn;
  orbit.period = orbit.k - firstStep;
  return kStays;
}

// Brent's method, for cycles longer than a stage: the mark moves on whenever the orbit's length has doubled.
GB_METHOD bool closesLongCycle(GB_INOUT(Orbit) orbit) {
  int since = orbit.k - orbit.markStep;
  if (isRepeat(orbit.state, orbit.mark)) {
    orbit.period = since;
    return true;
  }
  if (since >= orbit.markStep) {
    orbit.mark = orbit.state;
    orbit.markStep = orbit.k;
  }
  return false;
}
