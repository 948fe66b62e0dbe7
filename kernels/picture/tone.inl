// The tone curves and the palette, for one pixel or a vector of them.
//
// The includer supplies `Real`, a `Shade` of three of them, the primitives of orbit/scalar.inl, and the
// functions of lookup.inl.

GB_FN Real clipToUnit(Real x) { return select(Real(1) <= x, Real(1), select(x > Real(0), x, Real(0))); }

GB_FN Shade shadeOf(Real red, Real green, Real blue) {
  Shade color;
  color.red = red;
  color.green = green;
  color.blue = blue;
  return color;
}

GB_FN Shade fromRgb(Rgb color) { return shadeOf(Real(color.red), Real(color.green), Real(color.blue)); }

GB_FN Shade addScaled(Shade sum, Shade color, Real factor) {
  return shadeOf(sum.red + color.red * factor, sum.green + color.green * factor,
                 sum.blue + color.blue * factor);
}

GB_FN Shade mixColors(Shade from, Shade to, Real share) {
  return addScaled(from, addScaled(to, from, Real(-1)), share);
}

// Keeps its digits for a small x, where 1 + x would lose them.
GB_FN Real logOnePlus(Real x) {
  return select(x < Real(0.01F), x * (Real(1) - x * (Real(0.5F) - x / Real(3))), logarithm(Real(1) + x));
}

// Of a value above 0.
GB_FN Real curveAt(GB_IN(ToneMap) map, int channel, Real value) {
  if (map.curve == kCurveEqualize) return rankOf(map, channel, value);
  Real scaled = value * Real(map.channels[channel].scale);
  if (map.curve == kCurveLogCounts) {
    float least = map.channels[channel].least;
    float range = map.channels[channel].greatest - least;
    return range > 0.0F ? clipToUnit((logOnePlus(scaled) - Real(least)) / Real(range)) : Real(1);
  }
  Real x = clipToUnit((scaled - Real(map.black)) / Real(1.0F - map.black));
  if (map.curve == kCurvePower)
    return select(x > Real(0), exponential(Real(map.perGamma) * logarithm(x)), Real(0));
  if (map.curve == kCurveLog) return logOnePlus(Real(map.strength) * x) / Real(map.logOfStrength);
  return x;
}

GB_FN Real displayValue(GB_IN(ToneMap) map, int channel, Real value) {
  return select(value <= Real(0), Real(0), curveAt(map, channel, value));
}

GB_FN Shade paletteAt(GB_IN(ToneMap) map, Real t) {
  Real last = Real(map.paletteSize - 1);
  Real place = clipToUnit(t) * last;
  Real below = floor(place);
  return mixColors(paletteEntry(map, below), paletteEntry(map, select(below < last, below + Real(1), below)),
                   place - below);
}
