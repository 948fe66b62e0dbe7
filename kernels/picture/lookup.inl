// How tone.inl reads its tables for one pixel at a time.

GB_FN float rankOf(GB_IN(ToneMap) map, int channel, float value) {
  return GB_AT(map, ranks,
               uint(channel) * kRankBins + rankBin(map.channels[channel], floatBitsToUint(value)));
}

GB_FN Rgb paletteEntry(GB_IN(ToneMap) map, float index) { return GB_AT(map, palette, int(index)); }
