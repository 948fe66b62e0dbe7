// One GPU lane of the escape-time kernel. The includer supplies what trace_lane.inl's does.

GB_METHOD LaneOrbit pixelOrbit(uint lane) {
  if (job.isFirstLaunch == 0) return resumed(GB_AT(job, orbits, lane));
  uint row = job.firstRow + lane / job.width;
  Complex c = pointOfPixel(job.setup, Real(lane % job.width), Real(row));
  GB_AT(job, results, lane).time = 0U;
  GB_AT(job, results, lane).smoothValue = 0.0F;
  int limit = job.setup.mandelbrot != 0 && isInMainBulbs(c) ? 0 : job.setup.limit;
  return orbitFrom(c, startOf(kStartMayBeProgram, job.setup.dynamics, c), limit);
}

GB_METHOD void runLane(uint lane) {
  if (lane >= job.pixelCount) return;
  LaneOrbit orbit = pixelOrbit(lane);
  Drive drive = driveOf(kPath, job.setup.dynamics, orbit.c);
  bool escaped = false;
  int steps = 0;
  for (; steps < job.stepBudget && orbit.k < orbit.end; ++steps) {
    orbit.z = nextPoint(kPath, job.setup.dynamics, orbit.z, drive);
    ++orbit.k;
    escaped = !isWithinRadius(job.setup.dynamics, orbit.z);
    if (escaped || closesCycle(orbit)) orbit.end = orbit.k;
  }
  if (escaped) {
    GB_AT(job, results, lane).time = uint(orbit.k);
    GB_AT(job, results, lane).smoothValue =
        float(Real(orbit.k) + smoothOffset(kPath, job.setup.dynamics, orbit.z, orbit.c, drive));
  }
  if (orbit.k < orbit.end) GB_ATOMIC_ADD(GB_AT(job, report, 0).paused[0], 1U);
  if (steps > 0) GB_ATOMIC_ADD_WIDE(GB_AT(job, report, 0).usefulSteps, shifted(uint(steps), 0U));
  GB_AT(job, orbits, lane) = pausedOf(orbit);
}
