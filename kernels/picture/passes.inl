// Every pass from densities to a finished picture, for the host, CUDA and OpenGL. It follows finish.inl.
//
// The includer supplies what colors.inl and scaling.inl need.

#include "kernels/picture/colors.inl"
#include "kernels/picture/scaling.inl"
// It builds on both.
#include "kernels/picture/filter.inl"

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
