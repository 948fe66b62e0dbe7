// The .gbh format, which docs/checkpoint-format.md describes. Reading throws InputError.
#pragma once

#include "base/files.h"
#include "film/checkpoint.h"

namespace gb {

void writeCheckpoint(AtomicFile& file, const Checkpoint& checkpoint, unsigned threads);

Checkpoint readCheckpoint(const Path& path);

// Needs no memory for the counts, but reads through them, so that damage is noticed.
Scene readCheckpointScene(const Path& path);

}  // namespace gb
