// The passes of the denoising filter. develop/pyramid_filter.h explains it.

// Two rows of two pixels.
struct Quad {
  float values[2][2];
};

GB_FN float lesserOf(float a, float b) { return a < b ? a : b; }
GB_FN float between(float a, float b, float share) { return a + share * (b - a); }

// Bilinear.
GB_FN Quad doubled(GB_IN(Raster) coarse, uint layer, GB_INDEX x, uint y) {
  GB_INDEX left = leftOf(x);
  GB_INDEX right = across(x + 1U, coarse.columns);
  Quad quad;
  GB_UNROLL for (int down = 0; down < 2; ++down) {
    uint beside = uint(clamped(down == 0 ? before(y) : y + 1U, coarse.rows));
    float middle = 3.0F * (3.0F * valueAt(coarse, layer, x, y) + valueAt(coarse, layer, x, beside));
    quad.values[down][0] =
        (middle + (3.0F * valueAt(coarse, layer, left, y) + valueAt(coarse, layer, left, beside))) / 16.0F;
    quad.values[down][1] =
        (middle + (3.0F * valueAt(coarse, layer, right, y) + valueAt(coarse, layer, right, beside))) / 16.0F;
  }
  return quad;
}

// Leaves a quad of the finest detail in `to`, and its energy in `aside`.
GB_FN void split(GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y) {
  Quad coarse = doubled(job.from, layer, x, y);
  float energy = 0.0F;
  GB_UNROLL for (uint part = 0U; part < 4U; ++part) {
    float detail =
        valueAt(job.to, layer, 2U * x + part % 2U, 2U * y + part / 2U) - coarse.values[part / 2U][part % 2U];
    setValue(job.to, layer, 2U * x + part % 2U, 2U * y + part / 2U, detail);
    energy += detail * detail;
  }
  setValue(job.aside, layer, x, y, energy);
}

// `from` has the energies of the noise, and then those of the light. `aside` has the coarser shares.
GB_FN void findShare(GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y) {
  Quad ofNoise = doubled(job.from, layer, x, y);
  Quad ofLight = doubled(job.from, layer + job.channels, x, y);
  Quad ofCoarser = doubled(job.aside, layer, x, y);
  GB_UNROLL for (uint part = 0U; part < 4U; ++part) {
    float kept = 1.0F - job.keeping.caution * ofNoise.values[part / 2U][part % 2U] /
                            (ofLight.values[part / 2U][part % 2U] + 1e-35F);
    kept = lesserOf(kept, job.keeping.followsCoarser != 0 ? ofCoarser.values[part / 2U][part % 2U] : 1.0F);
    float enough = kept > job.keeping.least ? kept : job.keeping.least;
    setValue(job.to, layer, 2U * x + part % 2U, 2U * y + part / 2U, lesserOf(enough, job.keeping.most));
  }
}

// Keeps the share in `aside` of the detail, and adds the coarser levels back.
GB_FN void merge(GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y) {
  Quad coarse = doubled(job.from, layer, x, y);
  Quad kept = doubled(job.aside, layer % job.channels, x, y);
  GB_UNROLL for (uint part = 0U; part < 4U; ++part) {
    float detail =
        valueAt(job.to, layer, 2U * x + part % 2U, 2U * y + part / 2U) * kept.values[part / 2U][part % 2U];
    setValue(job.to, layer, 2U * x + part % 2U, 2U * y + part / 2U,
             detail + job.factor * coarse.values[part / 2U][part % 2U]);
  }
}

// `to` has the new noise and light, and `aside` gets the earlier ones. The light is then replaced by its
// change, and the noise's change follows it.
GB_FN void recall(GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y, float noise, float light) {
  setValue(job.aside, layer, x, y, noise);
  setValue(job.aside, layer + job.channels, x, y, light);
  setValue(job.to, layer + job.channels, x, y, valueAt(job.to, layer + job.channels, x, y) - light);
  setValue(job.to, layer + 2U * job.channels, x, y, valueAt(job.to, layer, x, y) - noise);
}

// Where the earlier picture does not reach, the new one stands for it.
GB_FN float earlierValue(GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y) {
  float atX = job.map.firstX + float(int(x)) * job.map.stepX - float(y) * job.map.stepY;
  float atY = job.map.firstY + float(int(x)) * job.map.stepY + float(y) * job.map.stepX;
  float inside = lesserOf(lesserOf(atX, float(job.from.columns) - 1.0F - atX),
                          lesserOf(atY, float(job.from.rows) - 1.0F - atY));
  if (!(inside > 0.0F)) return valueAt(job.to, layer, x, y);
  // It fades out towards its sides, which would otherwise show when the view widens.
  float trust = lesserOf(1.0F, inside / (0.15F * lesserOf(float(job.from.columns), float(job.from.rows))));
  uint left = uint(int(atX));
  uint top = uint(int(atY));
  float upper = between(valueAt(job.from, layer, left, top), valueAt(job.from, layer, left + 1U, top),
                        atX - float(left));
  float lower = between(valueAt(job.from, layer, left, top + 1U),
                        valueAt(job.from, layer, left + 1U, top + 1U), atX - float(left));
  return between(valueAt(job.to, layer, x, y), between(upper, lower, atY - float(top)), trust);
}

// Adds what is left of a change to `aside`, and makes the sum the new value.
GB_FN void remember(GB_IN(PassJob) job, uint layer, uint layerOfChange, GB_INDEX x, uint y) {
  float sum = valueAt(job.aside, layer, x, y) + valueAt(job.to, layerOfChange, x, y);
  setValue(job.aside, layer, x, y, sum);
  setValue(job.to, layer, x, y, sum);
}

// Of the first `aside.columns` values in a row.
GB_FN void sumRow(GB_IN(PassJob) job, uint layer, uint y) {
  float parts[8] = {0.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F, 0.0F};
  GB_INDEX x = 0U;
  for (; x + 8U <= job.aside.columns; x += 8U) {
    GB_UNROLL for (uint part = 0U; part < 8U; ++part) parts[part] += valueAt(job.from, layer, x + part, y);
  }
  float sum = 0.0F;
  for (; x < job.aside.columns; ++x) sum += valueAt(job.from, layer, x, y);
  // NOLINTNEXTLINE(modernize-loop-convert): GLSL has no other loop.
  GB_UNROLL for (uint part = 0U; part < 8U; ++part) sum += parts[part];
  setValue(job.to, layer, 0U, y, sum);
}

// `from` has the rows' sums before the filter, and then after it. `to` gets what restores the light.
GB_FN void balance(GB_IN(PassJob) job, uint layer) {
  double wanted = 0.0;
  double found = 0.0;
  for (uint y = 0U; y < job.from.rows; ++y) {
    wanted += double(valueAt(job.from, layer, 0U, y));
    found += double(valueAt(job.from, layer + job.channels, 0U, y));
  }
  setValue(job.to, layer, 0U, 0U, found > 0.0 && wanted > 0.0 ? job.factor * float(wanted / found) : 0.0F);
}
