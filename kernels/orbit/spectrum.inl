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

// The value of the point of that step, before it is scaled. An angle of nothing is 0.
GB_FN Real measureOf(int by, Complex c, GB_IN(Moves) moves, Real step, Real escapeTime) {
  if (by == kByProgress) return step / escapeTime;
  if (by == kBySpeed) return sqrt(norm(moves.last));
  if (by <= kByStep) return logarithmOfPositive(by == kByStep ? step : escapeTime);
  Complex arrow = moves.last;
  if (by == kByOrigin) arrow = c;
  if (by == kByTurn) arrow = multiply(moves.last, conjugate(moves.earlier));
  Real angle = abs(angleOf(arrow));
  return select(angle > Real(0), angle, Real(0));
}

GB_FN Real placeInSpectrum(GB_IN(SpectrumScale) spectrum, Complex c, GB_IN(Moves) moves, Real step,
                           Real escapeTime) {
  return fma(measureOf(spectrum.by, c, moves, step, escapeTime), Real(spectrum.scale), Real(spectrum.offset));
}

// One of the two layers beside the place, each as often as it is near, so that a point stays one add.
// `dither` is the orbit's own, and steps of the golden section spread its points evenly over the two.
GB_FN Real layerAt(Real place, Real dither, Real step) {
  Real turns = fma(step, Real(0.618034F), dither);
  Real layer = floor(place + (turns - floor(turns)));
  return select(layer > Real(0), lesser(layer, Real(kSpectrumLayers - 1)), Real(0));
}
