// The tone curves and the palette.

GB_FN float clipToUnit(float x) {
  if (x >= 1.0F) return 1.0F;
  return x > 0.0F ? x : 0.0F;
}

GB_FN Rgb rgbOf(float red, float green, float blue) {
  Rgb color;
  color.red = red;
  color.green = green;
  color.blue = blue;
  return color;
}

GB_FN Rgb addScaled(Rgb sum, Rgb color, float factor) {
  return rgbOf(sum.red + color.red * factor, sum.green + color.green * factor,
               sum.blue + color.blue * factor);
}

GB_FN Rgb mixColors(Rgb from, Rgb to, float share) {
  return addScaled(from, addScaled(to, from, -1.0F), share);
}

// Keeps its digits for a small x, where 1 + x would lose them.
GB_FN float logOnePlus(float x) { return x < 0.01F ? x * (1.0F - x * (0.5F - x / 3.0F)) : log(1.0F + x); }

GB_FN uint rankBin(GB_IN(ChannelTone) tone, float value) {
  uint bits = floatBitsToUint(value);
  uint bin = bits > tone.firstRankBits ? (bits - tone.firstRankBits) >> tone.rankShift : 0U;
  return bin < kRankBins ? bin : kRankBins - 1U;
}

GB_FN float displayValue(GB_IN(ToneMap) map, int channel, float value) {
  if (map.curve == kCurveNone) return value;
  if (value <= 0.0F) return 0.0F;
  float scaled = value * map.channels[channel].scale;
  if (map.curve == kCurveEqualize) {
    return GB_AT(map, ranks, uint(channel) * kRankBins + rankBin(map.channels[channel], value));
  }
  if (map.curve == kCurveLogCounts) {
    float least = map.channels[channel].least;
    float range = map.channels[channel].greatest - least;
    return range > 0.0F ? clipToUnit((logOnePlus(scaled) - least) / range) : 1.0F;
  }
  float x = clipToUnit((scaled - map.black) / (1.0F - map.black));
  if (map.curve == kCurvePower) return pow(x, map.perGamma);
  if (map.curve == kCurveLog) return logOnePlus(map.strength * x) / logOnePlus(map.strength);
  return x;
}

GB_FN Rgb paletteAt(GB_IN(ToneMap) map, float t) {
  float place = clipToUnit(t) * float(map.paletteSize - 1);
  int below = int(place);
  int above = below + 1 < map.paletteSize ? below + 1 : below;
  return mixColors(GB_AT(map, palette, below), GB_AT(map, palette, above), place - float(below));
}
