#include "viewer/navigation.h"

#include <algorithm>

namespace gb {

glm::dvec2 placeOf(const Scene& scene, Complex point) {
  const Complex offset = (point - scene.view.center) * turnBy(-scene.view.rotation) / pixelSize(scene);
  return glm::dvec2(scene.image.width, scene.image.height) / 2.0 + glm::dvec2(offset.real(), -offset.imag());
}

void pan(Scene& scene, glm::dvec2 movement) {
  const glm::dvec2 newCenter = placeOf(scene, scene.view.center) - movement;
  scene.view.center = planePoint(scene, newCenter.x, newCenter.y);
}

void zoom(Scene& scene, glm::dvec2 place, double factor) {
  const Complex held = planePoint(scene, place.x, place.y);
  // Doubles cannot tell closer pixels apart, and nothing is to be seen from further away.
  const double span = std::clamp(scene.view.span / factor, 1e-13, 1e6);
  scene.view.center = held + (scene.view.center - held) * (span / scene.view.span);
  scene.view.span = span;
}

}  // namespace gb
