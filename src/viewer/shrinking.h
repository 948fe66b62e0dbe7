// Pictures whose pixels are `factor` times as wide.
#pragma once

#include "render/render.h"
#include "viewer/frame.h"

namespace gb {

Scene shrunkScene(const Scene& scene, std::int64_t factor);

Frame shrunkFrame(Render& render, const Scene& look, std::int64_t factor, unsigned threads);

}  // namespace gb
