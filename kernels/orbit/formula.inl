// Interprets the programs. A kernel that is compiled for one formula has generated source in place of this.

GB_MEMBER_CONSTANT bool kProgramMayRemember = true;

GB_METHOD Complex programStep(Complex z, Complex previous, GB_IN(Drive) drive) {
  return runProgram(stepDynamics(), 0, stepDynamics().stepLength, z, previous, drive.term, drive.angleOfC);
}

GB_METHOD Complex programStart(Complex c) {
  if (stepDynamics().startLength == 0) return linearStart(stepDynamics(), c);
  int first = stepDynamics().stepLength;
  return runProgram(stepDynamics(), first, first + stepDynamics().startLength, c, c, c,
                    angleForBranch(stepDynamics(), c));
}
