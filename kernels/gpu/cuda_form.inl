// The maths and the facts of a Form, as members of a warp's struct.

using Number = typename Form::Number;
using QueuedState = gb::QueuedState<Number>;
using TracePoints = gb::TracePoints<Number>;
static constexpr bool kFuses = true;
static constexpr int kPath = Form::kPath;
static constexpr bool kMandelbrot = Form::kMandelbrot;
static constexpr bool kStartMayBeProgram = Form::kStartMayBeProgram;

#include "kernels/orbit/scalar.inl"

GB_METHOD int polynomialDegree() { return Form::kDegree != 0 ? Form::kDegree : job.setup.dynamics.degree; }
GB_METHOD bool hasRealPowers() {
  return Form::kPowers == Powers::kAny ? job.setup.dynamics.isReal != 0 : Form::kPowers == Powers::kReal;
}
GB_METHOD const Dynamics& stepDynamics() { return job.setup.dynamics; }

#include "kernels/orbit/formula.inl"
#include "kernels/orbit/step.inl"
