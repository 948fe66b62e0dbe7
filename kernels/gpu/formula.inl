// Interprets the programs. A kernel that is compiled for one formula has generated source in place of this.

GB_METHOD Complex programStep(Complex z, GB_IN(Drive) drive) {
  return nextPoint(kProgram, job.setup.dynamics, z, drive);
}

GB_METHOD Complex programStart(Complex c) { return startOf(true, job.setup.dynamics, c); }
