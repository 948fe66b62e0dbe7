// The film kernels' work at each pixel, for CUDA and OpenGL. The includer supplies valueAt() and setValue().

GB_FN float measuredDensity(GB_IN(FilmJob) job, uint channel, uint x, uint y) {
  return job.densities.columns != 0U ? valueAt(job.densities, channel, x, y)
                                     : densityAt(job.channels[channel], y, x);
}

// Returns the density, unscaled.
GB_FN float readPixel(GB_IN(FilmJob) job, uint channel, uint x, uint y) {
  uint row = uint(clamped(job.firstRow + y, job.channels[channel].height));
  uint column = uint(clamped(x, job.channels[channel].width));
  float density = densityAt(job.channels[channel], row, column);
  setValue(job.densities, channel, x, y, density * job.scale);
  if (job.noise.columns != 0U)
    setValue(job.noise, channel, x, y, noiseAt(job.channels[channel], row, column) * job.scale);
  return density;
}
