#include "viewer/model/navigation.h"

#include <algorithm>
#include <glm/common.hpp>
#include <glm/trigonometric.hpp>

namespace gb {
namespace {

glm::dvec2 placeAtSpans(const Scene& scene, Complex fromCenter) {
  const Complex offset = wayInPicture(scene.view, fromCenter) * scene.image.shorterSide();
  return sizeOf(scene.image) / 2.0 + glm::dvec2(offset.real(), -offset.imag());
}

// Exactly, so that zooming out and in again comes back to the very place. Until a view has been deep, a
// double's digits are enough.
void moveCenter(Scene& scene, const DecimalComplex& way) {
  if (way == 0) return;
  const bool staysShort = scene.mode != Mode::kEscapeTime || (scene.view.center.isShort() && !isDeep(scene));
  scene.view.center = scene.view.center + way;
  if (staysShort) scene.view.center = scene.view.center.rounded();
}

}  // namespace

glm::dvec2 placeOf(const Scene& scene, Complex point) {
  return placeAtSpans(scene, (point - scene.view.center.rounded()) / scene.view.span.rounded());
}

glm::dvec2 placeOf(const Scene& scene, const Scene& other, glm::dvec2 place) {
  return placeAtSpans(
      scene, (other.view.center - scene.view.center).inUnitsOf(scene.view.span) +
                 spansFromCenter(other, place.x, place.y) * ratioOf(other.view.span, scene.view.span));
}

void placeLike(Scene& scene, const Scene& other) {
  scene.view.center = other.view.center;
  scene.view.span = other.view.span;
  scene.view.rotation = other.view.rotation;
  scene.view.flip = other.view.flip;
  scene.image = other.image;
}

void pan(Scene& scene, glm::dvec2 movement) {
  const glm::dvec2 newCenter = sizeOf(scene.image) / 2.0 - movement;
  moveCenter(scene, DecimalComplex(spansFromCenter(scene, newCenter.x, newCenter.y)) * scene.view.span);
}

void zoom(Scene& scene, glm::dvec2 place, double factor) {
  // Doubles cannot tell closer pixels apart, and nothing is to be seen from further away.
  const Decimal closest = scene.mode == Mode::kEscapeTime ? leastSpan(scene.mode) : 1e-13;
  const Decimal before = scene.view.span;
  scene.view.span = std::clamp<Decimal>(before.times(1 / std::max(factor, 1e-30)), closest, 1e6);
  moveCenter(scene, DecimalComplex(spansFromCenter(scene, place.x, place.y)) * (before - scene.view.span));
}

void zoomToBox(Scene& scene, glm::dvec2 corner, glm::dvec2 opposite) {
  const glm::dvec2 middle = sizeOf(scene.image) / 2.0;
  const glm::dvec2 share = glm::abs(opposite - corner) / (2.0 * middle);
  pan(scene, middle - (corner + opposite) / 2.0);
  zoom(scene, middle, 1 / std::max(share.x, share.y));
}

void rotate(Scene& scene, glm::dvec2 from, glm::dvec2 to) {
  const auto angleOf = [&](glm::dvec2 place) {
    return glm::degrees(std::arg(spansFromCenter(scene, place.x, place.y)));
  };
  scene.view.rotation = std::remainder(scene.view.rotation + angleOf(from) - angleOf(to), 360);
}

void tilt(Scene& scene, glm::dvec2 movement, bool crosswise) {
  // Across the picture is half a turn.
  const Complex degrees =
      wayInPlane(scene.view, {movement.x, -movement.y}) * 180.0 / scene.image.shorterSide();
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
