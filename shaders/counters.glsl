// The histogram. The program defines SLICES, the storage buffers that it is split over, and SLICE_SHIFT, the
// logarithm of the counters in each. The film's kernels read it, and the others add to it.

layout(std430, binding = 8) restrict buffer Slice { uvec2 counters[]; } slices[SLICES];

#define Counters uint
uint countersFrom(uint first) { return first; }

#ifdef KERNEL
double countAt(uint index) {
  uvec2 words = uvec2(0U);
  for (int slice = 0; slice < SLICES; ++slice) {
    if (SLICES == 1 || index >> SLICE_SHIFT == uint(slice)) words = slices[slice].counters[index & ((1U << SLICE_SHIFT) - 1U)];
  }
  return double(words.y) * 4294967296.0 + double(words.x);
}
#else
void addToCounter(uint first, uint offset, uvec2 weight) {
  uint index = first + offset;
  // Lanes may not index an array of buffers differently, so each slice is tried in turn.
  for (int slice = 0; slice < SLICES; ++slice) {
    if (SLICES == 1 || index >> SLICE_SHIFT == uint(slice)) {
      GB_ATOMIC_ADD_WIDE(slices[slice].counters[index & ((1U << SLICE_SHIFT) - 1U)], weight);
    }
  }
}
#endif
