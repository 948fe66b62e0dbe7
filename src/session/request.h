// From what a user has named and typed to what a session needs. Bad input throws InputError.
#pragma once

#include "scene_io/scene_edits.h"
#include "scene_io/scene_file.h"
#include "session/session.h"

namespace gb {

// `limits` holds no sample count: that comes through the edits.
SessionSetup setupOf(SceneSource source, std::span<const SceneEdit> edits, const Limits& limits,
                     unsigned threads);

}  // namespace gb
