// The histogram, as members of a warp's struct.

using Counters = std::uint64_t*;

GB_METHOD Counters countersFrom(GB_INDEX first) { return job.counters + first; }
GB_METHOD void addToCounter(Counters counters, GB_INDEX index, Wide weight) {
  GB_ATOMIC_ADD_WIDE(counters[index], weight);
}
