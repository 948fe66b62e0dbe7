// What a deep zoom's speed is measured against: perturbation with rebasing, one pixel and one step at a time.
#pragma once

#include "film/escape_map.h"
#include "scene/scene.h"

namespace gb {

// For z^2 + c, unturned. It fills in the times of every `stride`th row, in scalar double, and returns false
// if a double cannot hold the pixels' size.
bool perturbPlainly(const Scene& scene, std::size_t stride, unsigned threads, EscapeMap& map);

}  // namespace gb
