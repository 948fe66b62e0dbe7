// Moves the view as the hand asks. Places are in pixels from the picture's top left corner.
#pragma once

#include <glm/vec2.hpp>

#include "scene/scene.h"

namespace gb {

// Of the mouse's wheel.
inline constexpr double kZoomPerNotch = 1.25;

// Where a point of the plane is in the scene's picture.
glm::dvec2 placeOf(const Scene& scene, Complex point);

// Where a place in the other scene's picture is in this one's, at any depth.
glm::dvec2 placeOf(const Scene& scene, const Scene& other, glm::dvec2 place);

inline glm::dvec2 sizeOf(ImageSize image) { return {image.width, image.height}; }

// Gives a scene the other's size, and its place in the plane.
void placeLike(Scene& scene, const Scene& other);

// The picture follows the hand.
void pan(Scene& scene, glm::dvec2 movement);

// The point at `place` stays there. A factor above 1 comes closer.
void zoom(Scene& scene, glm::dvec2 place, double factor);

// Makes the box between two places fill the picture.
void zoomToBox(Scene& scene, glm::dvec2 corner, glm::dvec2 opposite);

// Turns the picture about its middle, as the hand moves from one place to another.
void rotate(Scene& scene, glm::dvec2 from, glm::dvec2 to);

// Turns each of z's axes towards c's own or, if `crosswise`, towards c's other.
void tilt(Scene& scene, glm::dvec2 movement, bool crosswise);

// The largest size of the same shape as `shape` that fits.
ImageSize fitInside(ImageSize shape, ImageSize room);

}  // namespace gb
