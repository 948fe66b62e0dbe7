// The tone curves and the palette, for one pixel or a vector of them.
//
// The includer supplies `Real`, a `Shade` of three of them, the primitives of orbit/scalar.inl, and the
// functions of lookup.inl.

GB_FN Real clipTo(Real x, Real most) { return select(most <= x, most, select(x > Real(0), x, Real(0))); }
GB_FN Real clipToUnit(Real x) { return clipTo(x, Real(1)); }
GB_FN Real greaterOf(Real a, Real b) { return select(a > b, a, b); }

GB_FN Shade shadeOf(Real red, Real green, Real blue) {
  Shade color;
  color.red = red;
  color.green = green;
  color.blue = blue;
  return color;
}

GB_FN Shade greyOf(Real level) { return shadeOf(level, level, level); }
GB_FN Shade scaled(Shade color, Real factor) {
  return shadeOf(color.red * factor, color.green * factor, color.blue * factor);
}
GB_FN Shade product(Shade a, Shade b) { return shadeOf(a.red * b.red, a.green * b.green, a.blue * b.blue); }
GB_FN Shade rootOf(Shade color) { return shadeOf(sqrt(color.red), sqrt(color.green), sqrt(color.blue)); }
GB_FN Shade clipped(Shade color) {
  return shadeOf(clipToUnit(color.red), clipToUnit(color.green), clipToUnit(color.blue));
}
GB_FN Real peakOf(Shade color) { return greaterOf(color.red, greaterOf(color.green, color.blue)); }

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
  Real exposed = value * Real(map.channels[channel].scale);
  if (map.curve == kCurveLogCounts) {
    float least = map.channels[channel].least;
    float range = map.channels[channel].greatest - least;
    return range > 0.0F ? clipToUnit((logOnePlus(exposed) - Real(least)) / Real(range)) : Real(1);
  }
  Real x = clipTo((exposed - Real(map.black)) / Real(1.0F - map.black), Real(map.ceiling));
  if (map.curve == kCurvePower)
    return select(x > Real(0), exponential(Real(map.perGamma) * logarithm(x)), Real(0));
  if (map.curve == kCurveLog) return logOnePlus(Real(map.strength) * x) / Real(map.logOfStrength);
  return x;
}

// What is above the haze sets in gently, since a curve would lift its noise.
GB_FN Real clearedOf(float haze, Real density) {
  Real above = greaterOf(density - Real(haze), Real(0));
  return above * (above / (above + Real(0.25F * haze)));
}

GB_FN Real displayValue(GB_IN(ToneMap) map, int channel, Real density) {
  if (map.channels[channel].haze > 0.0F) density = clearedOf(map.channels[channel].haze, density);
  Real value = Real(map.channels[channel].lift) * density;
  return select(value <= Real(0), Real(0), curveAt(map, channel, value));
}

// The tint's factor for that display value. Faint ink is thinned, to show about as much as faint light.
GB_FN Real amountOf(int blend, Real shown) {
  if (blend == kBlendAdd) return shown;
  // Beyond this all is white or black, and a hot pixel's glow would flood the picture.
  Real t = clipTo(shown, Real(12));
  return blend == kBlendLight ? t * t : t * (Real(0.3F) + Real(0.5F) * clipToUnit(t));
}

GB_FN Shade paletteAt(GB_IN(ToneMap) map, Real t) {
  Real last = Real(map.paletteSize - 1);
  Real place = clipToUnit(t) * last;
  Real below = floor(place);
  return mixColors(paletteEntry(map, below), paletteEntry(map, select(below < last, below + Real(1), below)),
                   place - below);
}
