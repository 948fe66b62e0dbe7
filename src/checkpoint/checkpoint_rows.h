// A checkpoint's pixels, as rows from the top, whatever their order in memory. Reading needs zeroed memory.
#pragma once

#include "checkpoint/packed_stream.h"
#include "film/checkpoint.h"

namespace gb {

void putHistogram(PackedWriter& writer, const Histogram& histogram);
void getHistogram(PackedReader& reader, Histogram& histogram);

void putDensities(PackedWriter& writer, const Grid& densities);
void getDensities(PackedReader& reader, Grid& densities);

void putEscapeWork(PackedWriter& writer, const EscapeWork& work, bool withAngles);
void getEscapeWork(PackedReader& reader, EscapeWork& work);

}  // namespace gb
