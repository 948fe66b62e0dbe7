// The passes from densities to a finished picture, for one pixel or a vector of them. It follows tone.inl.
//
// The includer supplies valueAt(), setValue() and storePixel().

GB_FN Shade colorAt(GB_IN(Raster) colors, GB_INDEX x, uint y) {
  return shadeOf(valueAt(colors, 0U, x, y), valueAt(colors, 1U, x, y), valueAt(colors, 2U, x, y));
}

GB_FN void setColor(GB_IN(Raster) colors, GB_INDEX x, uint y, Shade color) {
  setValue(colors, 0U, x, y, color.red);
  setValue(colors, 1U, x, y, color.green);
  setValue(colors, 2U, x, y, color.blue);
}

GB_FN Shade tonedColor(GB_IN(PassJob) job, GB_INDEX x, uint y) {
  Shade sum = shadeOf(Real(0), Real(0), Real(0));
  Real total = Real(0);
  GB_NO_UNROLL for (int channel = 0; channel < job.tone.channelCount; ++channel) {
    Real shown = displayValue(job.tone, channel,
                              Real(job.tone.channels[channel].lift) * valueAt(job.from, uint(channel), x, y));
    sum = addScaled(sum, fromRgb(job.tone.channels[channel].tint), shown);
    total = total + shown;
  }
  return job.tone.paletteSize > 0 ? paletteAt(job.tone, total / Real(job.tone.channelCount)) : sum;
}

// `pass` is job.pass, as a compile-time constant.
GB_FN void doColorPass(int pass, GB_IN(PassJob) job, GB_INDEX x, uint y) {
  if (pass == kTonePass) setColor(job.to, x, y, tonedColor(job, x, y));
  if (pass == kFinishPass) storePixel(job, x, y, colorAt(job.from, x, y));
  if (pass == kToneAndFinishPass) storePixel(job, x, y, tonedColor(job, x, y));
}
