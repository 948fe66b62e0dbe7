// Every pass from densities to a finished picture, for the host, CUDA and OpenGL. It follows finish.inl.
//
// The includer supplies what colors.inl needs, and kAtSide: whether a neighbour's column may be
// outside the picture.

#include "kernels/picture/colors.inl"
#include "kernels/picture/filter.inl"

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
  if (pass == kShrinkPass) shrink(job, layer, x, y);
  doColorPass(pass, job, layer, x, y);
}
