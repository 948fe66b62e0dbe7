// Makes frames of what a render has so far.
#pragma once

#include "session/session.h"
#include "viewer/live/frame.h"

namespace gb {

// With pixels that are `factor` times as wide.
Scene shrunkScene(const Scene& scene, double factor);

// Densities are left on a GPU if they can be. With no filtering, it is the scene's own.
Frame frameOf(Session& session, const Scene& look, const std::optional<Filtering>& filtering = {},
              const std::stop_token& stop = {});
Frame shrunkFrame(Session& session, const Scene& look, std::int64_t factor, unsigned threads);

// A copy of a thumbnail's size, which can be given other colours quickly.
Frame sketchOf(const Frame& frame);
Picture pictureOfSketch(const Frame& sketch, Scene look);

// Whether its light lies in scattered dots, which no tone curve makes a picture of.
bool isThin(const Frame& frame);

// Prepares an unfinished frame for display: sparse pixels are merged, and noisy levels are steadied.
Frame smoothed(Frame frame, unsigned threads);

}  // namespace gb
