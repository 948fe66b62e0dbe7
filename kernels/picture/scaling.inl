// The passes that make a raster smaller, which the filter and the finish both use.
//
// The includer supplies kAtSide: whether a neighbour's column may be outside the picture.

GB_FN GB_INDEX clamped(GB_INDEX index, uint size) { return index < size ? index : size - 1U; }
GB_FN GB_INDEX before(GB_INDEX index) { return index > 0U ? index - 1U : 0U; }
GB_FN GB_INDEX across(GB_INDEX x, uint size) { return kAtSide ? clamped(x, size) : x; }
GB_FN GB_INDEX leftOf(GB_INDEX x) { return kAtSide ? before(x) : x - 1U; }

// With the weights 1 3 3 1 in each direction. Only as much of `from` is read as `aside` is large.
GB_FN float halvedRow(GB_IN(PassJob) job, uint layer, GB_INDEX x, GB_INDEX row) {
  uint size = job.aside.columns;
  uint y = uint(clamped(row, job.aside.rows));
  return valueAt(job.from, layer, across(leftOf(2U * x), size), y) +
         valueAt(job.from, layer, across(2U * x + 2U, size), y) +
         3.0F * (valueAt(job.from, layer, across(2U * x, size), y) +
                 valueAt(job.from, layer, across(2U * x + 1U, size), y));
}

GB_FN void halve(GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y) {
  GB_INDEX top = 2U * GB_INDEX(y);
  float outer = halvedRow(job, layer, x, before(top)) + halvedRow(job, layer, x, top + 2U);
  setValue(job.to, layer, x, y,
           (outer + 3.0F * (halvedRow(job, layer, x, top) + halvedRow(job, layer, x, top + 1U))) / 64.0F);
}

// Only as much of `from` is read as `aside` is large. A square at the side takes the mean of what it has.
GB_FN void shrink(GB_IN(PassJob) job, uint layer, GB_INDEX x, uint y) {
  GB_INDEX right = clamped((x + 1U) * job.channels, job.aside.columns + 1U);
  uint bottom = uint(clamped(GB_INDEX(y + 1U) * job.channels, job.aside.rows + 1U));
  float sum = 0.0F;
  for (uint row = y * job.channels; row < bottom; ++row) {
    for (GB_INDEX column = x * job.channels; column < right; ++column)
      sum += valueAt(job.from, layer, column, row);
  }
  setValue(job.to, layer, x, y, sum / float(uint(right - x * job.channels) * (bottom - y * job.channels)));
}
