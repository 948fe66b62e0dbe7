// The passes from densities to a finished picture, for one pixel or a vector of them. It follows finish.inl.
//
// The includer supplies valueAt(), setValue(), storePixel(), and for places that differ from lane to lane
// columnAt() and valueIn().
// WebGL compiles it too, which allows no ?: between structs.

GB_FN Shade colorAt(GB_IN(Raster) colors, GB_INDEX x, uint y) {
  return shadeOf(valueAt(colors, 0U, x, y), valueAt(colors, 1U, x, y), valueAt(colors, 2U, x, y));
}

GB_FN void setColor(GB_IN(Raster) colors, GB_INDEX x, uint y, Shade color) {
  setValue(colors, 0U, x, y, color.red);
  setValue(colors, 1U, x, y, color.green);
  setValue(colors, 2U, x, y, color.blue);
}

// Mixes the layers' colours at full brightness. Strong layers are favoured, or most mixes would be grey.
GB_FN Shade spectrumTint(GB_IN(PassJob) job, GB_INDEX x, uint y) {
  Real perSum = Real(1) / (valueAt(job.from, 0U, x, y) + Real(1e-37F));
  Shade mix = greyOf(Real(0));
  Real peaks = Real(0);
  Real says = Real(0);
  GB_NO_UNROLL for (int layer = 0; layer < kSpectrumLayers; ++layer) {
    LayerHue hue = job.tone.layers[layer];
    // The filter can leave a pixel with a sum and no layers.
    Real say =
        clipTo(valueAt(job.from, uint(layer) + 1U, x, y) * perSum, Real(4)) * Real(hue.weight) + Real(1e-6F);
    say = say * say;
    Shade color = shadeOf(Real(hue.red), Real(hue.green), Real(hue.blue));
    mix = addScaled(mix, color, say);
    peaks = peaks + peakOf(color) * say;
    says = says + say;
  }
  if (job.tone.blend == kBlendInk) return scaled(mix, Real(1) / says);
  Shade light = scaled(mix, peaks / says / (peakOf(mix) + Real(1e-30F)));
  if (job.tone.blend == kBlendAdd) return rootOf(light);
  return light;
}

GB_FN Shade paletteTint(GB_IN(ToneMap) map, Real shown) {
  Shade color = paletteAt(map, shown);
  if (map.blend == kBlendAdd) return color;
  if (map.blend == kBlendInk) return scaled(color, amountOf(kBlendInk, shown));
  return scaled(product(color, color), amountOf(kBlendLight, greaterOf(shown, Real(1))));
}

GB_FN Shade blendedColor(GB_IN(PassJob) job, GB_INDEX x, uint y) {
  if (job.tone.channelCount == 0) return colorAt(job.from, x, y);
  Shade sum = greyOf(Real(0));
  Real total = Real(0);
  GB_NO_UNROLL for (int channel = 0; channel < job.tone.channelCount; ++channel) {
    Real shown = displayValue(job.tone, channel, valueAt(job.from, uint(channel), x, y));
    Shade tint = shadeOf(Real(job.tone.channels[channel].red), Real(job.tone.channels[channel].green),
                         Real(job.tone.channels[channel].blue));
    sum = addScaled(sum, tint, amountOf(job.tone.blend, shown));
    total = total + shown;
  }
  if (job.tone.hasSpectrum != 0)
    return scaled(spectrumTint(job, x, y), amountOf(job.tone.blend, total * Real(job.tone.channels[0].gain)));
  if (job.tone.paletteSize > 0) return paletteTint(job.tone, total / Real(job.tone.channelCount));
  return sum;
}

// What the glow spreads.
GB_FN Shade lightOf(int blend, Shade color) {
  if (blend == kBlendAdd) return product(clipped(color), clipped(color));
  return color;
}

// Bilinear, in a raster whose pixels are 1 / `shrinking` of these wide.
GB_FN Real enlarged(GB_IN(Raster) coarse, uint layer, Real column, uint row, float shrinking) {
  Real across = clipTo((column + Real(0.5F)) * Real(shrinking) - Real(0.5F), Real(coarse.columns - 1U));
  Real left = floor(across);
  Real right = clipTo(left + Real(1), Real(coarse.columns - 1U));
  float down = (float(row) + 0.5F) * shrinking - 0.5F;
  uint top = down > 0.0F ? uint(down) : 0U;
  uint bottom = top + 1U < coarse.rows && down > 0.0F ? top + 1U : top;
  Real upper = valueIn(coarse, layer, left, top);
  Real lower = valueIn(coarse, layer, left, bottom);
  upper = upper + (across - left) * (valueIn(coarse, layer, right, top) - upper);
  lower = lower + (across - left) * (valueIn(coarse, layer, right, bottom) - lower);
  return upper + Real(down - float(top)) * (lower - upper);
}

// `aside` has the glow of the whole picture, if there is one.
GB_FN Shade finishedColor(GB_IN(PassJob) job, GB_INDEX x, uint y) {
  Shade color = blendedColor(job, x, y);
  if (job.aside.columns != 0U) {
    uint row = job.finish.firstRow + y;
    Shade glow = shadeOf(enlarged(job.aside, 0U, columnAt(x), row, job.finish.glowShrinking),
                         enlarged(job.aside, 1U, columnAt(x), row, job.finish.glowShrinking),
                         enlarged(job.aside, 2U, columnAt(x), row, job.finish.glowShrinking));
    color = addScaled(glow, lightOf(job.tone.blend, color), Real(job.finish.keptLight));
    if (job.tone.blend == kBlendAdd) color = rootOf(color);
  }
  return finished(job.tone.blend, job.finish, color);
}

GB_FN void storeColor(GB_IN(PassJob) job, GB_INDEX x, uint y, Shade color) {
  if (job.finish.dithers != 0) color = dithered(color, columnAt(x), job.finish.firstRow + y);
  storePixel(job, x, y, color);
}

// `pass` is job.pass, as a compile-time constant.
GB_FN void doColorPass(int pass, GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y) {
  if (pass == kSpreadPass)
    setValue(job.to, layer, x, y,
             valueAt(job.to, layer, x, y) * Real(job.factor) +
                 enlarged(job.from, layer, columnAt(x), y, 0.5F) * Real(job.keeping.most));
  if (pass == kLightPass) setColor(job.to, x, y, lightOf(job.tone.blend, blendedColor(job, x, y)));
  if (pass == kFinishFinePass) setColor(job.to, x, y, lightOf(kBlendAdd, finishedColor(job, x, y)));
  if (pass == kStorePass) storeColor(job, x, y, rootOf(colorAt(job.from, x, y)));
  if (pass == kFinishPass) storeColor(job, x, y, finishedColor(job, x, y));
}
