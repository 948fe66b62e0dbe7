#include "plan/single_orbit.h"

#include "kernels/orbit/scalar_maths.h"

namespace gb {
namespace {

using Unfused = ScalarMaths<double, false>;

Complex complexOf(Pair<double> pair) { return {pair.re, pair.im}; }

}  // namespace

SingleOrbit::SingleOrbit(const Scene& scene)
    : plan_(scene.orbit, leadingCoefficients(scene), FastPaths::kNone),
      code_(plan_.instructions<double>()),
      dynamics_(plan_.dynamics(code_.data())),
      axes_(tiltedAxes(scene.mode == Mode::kEscapeTime ? Tilt{} : scene.view.tilt)) {}

Complex SingleOrbit::startAt(Complex c) const {
  return complexOf(Unfused::Stepper<kProgram>{dynamics_}.startAt(toPair<double>(c)).z);
}

Complex SingleOrbit::pointAfter(Complex z, Complex c, Complex previous) const {
  Unfused::Stepper<kProgram> stepper{dynamics_};
  return complexOf(
      stepper.pointAfter(toPair<double>(z), toPair<double>(previous), stepper.driveAt(toPair<double>(c))));
}

Complex SingleOrbit::plotted(Complex z, Complex c) const {
  return axes_[0] * z.real() + axes_[1] * z.imag() + axes_[2] * c.real() + axes_[3] * c.imag();
}

std::int64_t SingleOrbit::follow(Complex c, std::int64_t limit,
                                 const std::function<void(std::int64_t, Complex)>& plot,
                                 const std::stop_token& stop) const {
  Unfused::Stepper<kProgram> stepper{dynamics_};
  OrbitState<double> state = stepper.startAt(toPair<double>(c));
  const Unfused::Drive drive = stepper.driveAt(state.c);
  for (std::int64_t step = 1; step <= limit && !stop.stop_requested(); ++step) {
    const OrbitState<double> before = state;
    stepper.advance(state, drive);
    if (plot) plot(step, plotted(complexOf(state.z), c));
    if (!stepper.goesOn(state)) return step;
    if (!plot && stepper.repeats(state, before.z, before.previous)) break;
  }
  return 0;
}

}  // namespace gb
