#include "viewer/model/navigation.h"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

namespace gb {

glm::dvec2 placeOf(const Scene& scene, Complex point) {
  const Complex offset = (point - scene.view.center) * turnBy(-scene.view.rotation) / pixelSize(scene);
  return glm::dvec2(scene.image.width, scene.image.height) / 2.0 + glm::dvec2(offset.real(), -offset.imag());
}

void placeLike(Scene& scene, const Scene& other) {
  scene.view.center = other.view.center;
  scene.view.span = other.view.span;
  scene.view.rotation = other.view.rotation;
  scene.image = other.image;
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

void zoomToBox(Scene& scene, glm::dvec2 corner, glm::dvec2 opposite) {
  const glm::dvec2 middle = placeOf(scene, scene.view.center);
  const glm::dvec2 share = glm::abs(opposite - corner) / (2.0 * middle);
  pan(scene, middle - (corner + opposite) / 2.0);
  zoom(scene, middle, 1 / std::max(share.x, share.y));
}

void rotate(Scene& scene, glm::dvec2 from, glm::dvec2 to) {
  const auto angleOf = [&](glm::dvec2 place) {
    return glm::degrees(std::arg(planePoint(scene, place.x, place.y) - scene.view.center));
  };
  scene.view.rotation = std::remainder(scene.view.rotation + angleOf(from) - angleOf(to), 360);
}

void tilt(Scene& scene, glm::dvec2 movement, bool crosswise) {
  // Across the picture is half a turn.
  const Complex degrees =
      Complex(movement.x, -movement.y) * turnBy(scene.view.rotation) * 180.0 / scene.image.shorterSide();
  Tilt& angles = scene.view.tilt;
  (crosswise ? angles.zrCi : angles.zrCr) += degrees.real();
  (crosswise ? angles.ziCr : angles.ziCi) += degrees.imag();
}

ImageSize fitInside(ImageSize shape, ImageSize room) {
  if (shape.width * room.height > room.width * shape.height)
    return {room.width, std::max<std::int64_t>(1, room.width * shape.height / shape.width)};
  return {std::max<std::int64_t>(1, room.height * shape.width / shape.height), room.height};
}

}  // namespace gb
