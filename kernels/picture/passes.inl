// Every pass from densities to a finished picture, for the host, CUDA and OpenGL. It follows tone.inl.
//
// The includer supplies valueAt(), setValue(), storePixel(), and kAtSide: whether a neighbour's column may be
// outside the picture.

#include "kernels/picture/filter.inl"

GB_FN Rgb colorAt(GB_IN(Raster) colors, GB_INDEX x, uint y) {
  return rgbOf(valueAt(colors, 0U, x, y), valueAt(colors, 1U, x, y), valueAt(colors, 2U, x, y));
}

GB_FN void setColor(GB_IN(Raster) colors, GB_INDEX x, uint y, Rgb color) {
  setValue(colors, 0U, x, y, color.red);
  setValue(colors, 1U, x, y, color.green);
  setValue(colors, 2U, x, y, color.blue);
}

GB_FN Rgb tonedColor(GB_IN(PassJob) job, GB_INDEX x, uint y) {
  Rgb sum = rgbOf(0.0F, 0.0F, 0.0F);
  float total = 0.0F;
  GB_NO_UNROLL for (int channel = 0; channel < job.tone.channelCount; ++channel) {
    float shown = displayValue(job.tone, channel,
                               job.tone.channels[channel].lift * valueAt(job.from, uint(channel), x, y));
    sum = addScaled(sum, job.tone.channels[channel].tint, shown);
    total += shown;
  }
  return job.tone.paletteSize > 0 ? paletteAt(job.tone, total / float(job.tone.channelCount)) : sum;
}

// `pass` is job.pass, as a compile-time constant.
GB_FN void doPass(int pass, GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y) {
  uint ofLight = layer + job.channels;
  if (pass == kHalvePass) halve(job, layer, x, y);
  if (pass == kSplitPass) split(job, layer, x, y);
  if (pass == kSharePass) findShare(job, layer, x, y);
  if (pass == kMergePass) merge(job, layer, x, y);
  if (pass == kRecallPass)
    recall(job, layer, x, y, earlierValue(job, layer, x, y), earlierValue(job, ofLight, x, y));
  if (pass == kRecallInPlacePass)
    recall(job, layer, x, y, valueAt(job.from, layer, x, y), valueAt(job.from, ofLight, x, y));
  if (pass == kRememberPass) remember(job, layer, ofLight + job.channels, x, y);
  if (pass == kRememberPass) remember(job, ofLight, ofLight, x, y);
  if (pass == kSumRowsPass) sumRow(job, layer, y);
  if (pass == kBalancePass) balance(job, layer);
  // What is below `keeping.least` is raised to it.
  if (pass == kCopyPass)
    setValue(job.to, layer, x, y,
             valueAt(job.from, layer, x, y) > job.keeping.least ? valueAt(job.from, layer, x, y)
                                                                : job.keeping.least);
  if (pass == kScalePass)
    setValue(job.to, layer, x, y, valueAt(job.to, layer, x, y) * valueAt(job.from, layer, 0U, 0U));
  if (pass == kTonePass) setColor(job.to, x, y, tonedColor(job, x, y));
  if (pass == kFinishPass) storePixel(job, x, y, colorAt(job.from, x, y));
  if (pass == kToneAndFinishPass) storePixel(job, x, y, tonedColor(job, x, y));
}
