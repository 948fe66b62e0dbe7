// From a pixel's blended colour to its display values. It follows tone.inl.

// The brightest primary rolls off and the others follow, which keeps the hue. Far above white they join it.
GB_FN Shade rolledOff(Shade light) {
  Real peak = peakOf(light) + Real(1e-20F);
  Real lifted = peak * (Real(2) + Real(1.2F) * clipToUnit(peak));
  Real whiteness = peak * peak / (peak * (peak + Real(1.5F)) + Real(2.5F));
  return scaled(mixColors(rootOf(scaled(light, Real(1) / peak)), greyOf(Real(1)), whiteness),
                sqrt(lifted / (Real(1) + lifted)));
}

GB_FN Shade saturated(Shade color, float saturation) {
  Real luma = Real(0.2126F) * color.red + Real(0.7152F) * color.green + Real(0.0722F) * color.blue;
  return mixColors(greyOf(luma), color, Real(saturation));
}

GB_FN Shade finished(int blend, GB_IN(Finish) finish, Shade color) {
  if (blend == kBlendLight) color = rolledOff(color);
  if (blend == kBlendInk)
    color = shadeOf(exponential(-color.red), exponential(-color.green), exponential(-color.blue));
  if (finish.saturation != 1.0F) color = saturated(clipped(color), finish.saturation);
  color = clipped(color);
  Shade ground = shadeOf(Real(finish.groundRed), Real(finish.groundGreen), Real(finish.groundBlue));
  if (blend == kBlendInk) return product(ground, color);
  return addScaled(ground, product(color, addScaled(greyOf(Real(1)), ground, Real(-1))), Real(1));
}

// Up to half a step of eight bits either way, so that a colour which has eight bits keeps them. The steps are
// those of the plastic number, which fills a plane evenly.
GB_FN Shade dithered(Shade color, Real column, uint row) {
  Real turns = column * Real(0.75487767F) + Real(float((row * 37345U) & 0xffffU) / 65536.0F);
  return addScaled(color, greyOf(turns - floor(turns) - Real(0.5F)), Real(0.99F / 255.0F));
}
