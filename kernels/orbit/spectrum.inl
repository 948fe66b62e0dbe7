// Which of a spectrum's layers a point goes to. A mirrored orbit has the same values.

// An orbit's last two steps, as differences of z. Before there are any, they are 0.
struct Moves {
  Complex last;
  Complex earlier;
};

GB_FN Moves movesFrom(Complex last) {
  Moves moves;
  moves.last = last;
  moves.earlier = realComplex(Real(0));
  return moves;
}

GB_FN void noteMove(GB_INOUT(Moves) moves, Complex from, Complex to) {
  moves.earlier = moves.last;
  moves.last = subtract(to, from);
}

// |arg z| to within 0.0001, in half the work of angleOf(). That of 0 is 0.
GB_FN Real roughAngleOf(Complex z) {
  Real across = abs(z.re) + smallestNormal();
  Real t = (abs(z.im) - across) / (abs(z.im) + across);
  Real square = t * t;
  Real angle = fma(t,
                   fma(fma(fma(Real(-0.038986F), square, Real(0.146263F)), square, Real(-0.321174F)), square,
                       Real(0.999214F)),
                   pi() * Real(0.25));
  return select(z.re < Real(0), pi() - angle, angle);
}

// The same with its sign, and 0 for a point that is not finite.
GB_FN Real roughSignedAngleOf(Complex z) {
  Real angle = roughAngleOf(z);
  return select(angle < Real(4), select(z.im < Real(0), -angle, angle), Real(0));
}

// The value of the point of that step, before it is scaled.
GB_FN Real measureOf(int by, Complex c, GB_IN(Moves) moves, Real step, Real escapeTime) {
  if (by == kByProgress) return step / escapeTime;
  if (by == kBySpeed) return sqrt(norm(moves.last));
  if (by <= kByStep) return logarithmOfPositive(by == kByStep ? step : escapeTime);
  Complex arrow = moves.last;
  if (by == kByOrigin) arrow = c;
  if (by == kByTurn) arrow = multiply(moves.last, conjugate(moves.earlier));
  return roughAngleOf(arrow);
}

GB_FN Real placeInSpectrum(GB_IN(SpectrumScale) spectrum, Complex c, GB_IN(Moves) moves, Real step,
                           Real escapeTime) {
  return fma(measureOf(spectrum.by, c, moves, step, escapeTime), Real(spectrum.scale), Real(spectrum.offset));
}

// One of the two layers beside the place, each as often as it is near, so that a point stays one add.
// `dither` is the orbit's own, and steps of the golden section spread its points evenly over the two.
// The layer is the whole part of the result.
GB_FN Real layerAt(Real place, Real dither, Real step) {
  Real turns = fma(step, Real(0.618034F), dither);
  Real layer = place + (turns - floor(turns));
  return select(layer > Real(0), lesser(layer, Real(kSpectrumLayers - 1)), Real(0));
}
