// The .gbh format, which docs/checkpoints.md describes. Reading throws InputError.
#pragma once

#include "io/files.h"
#include "render/render.h"

namespace gb {

void writeCheckpoint(AtomicFile& file, const Checkpoint& checkpoint, unsigned threads);

Checkpoint readCheckpoint(const Path& path);

// Needs no memory for the counts, but reads through them, so that damage is noticed.
Scene readCheckpointScene(const Path& path);

// Goes on from the checkpoint, if there is one.
std::unique_ptr<Render> openRender(Backend& backend, const Scene& scene,
                                   const std::optional<Path>& checkpoint, const Limits& limits,
                                   unsigned threads);

}  // namespace gb
