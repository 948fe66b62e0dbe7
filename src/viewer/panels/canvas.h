// The part of the window that shows the picture, and what the mouse does there.
#pragma once

#include <glm/vec2.hpp>

#include "viewer/display/display.h"
#include "viewer/live/cursor_orbit.h"
#include "viewer/widgets/plane_pen.h"

namespace gb {

class Canvas {
 public:
  // Takes up the current ImGui window. With a frame, the picture has that shape.
  void interact(Scene& scene, std::optional<ImageSize> frame);
  // Until a frame of the new view arrives, the last one is shown moved and scaled.
  void drawPicture(Scene shown, const Display& display) const;
  // Draws the orbit of the c under the cursor. The scene must be valid.
  void drawProbe(const Scene& scene);
  [[nodiscard]] PlanePen penFor(Scene scene) const;

  // In the framebuffer's pixels.
  [[nodiscard]] glm::ivec2 bottomLeft() const;
  [[nodiscard]] ImageSize size() const { return size_; }
  // The point of the plane under the cursor, if that is over the picture.
  [[nodiscard]] const std::optional<DecimalComplex>& cursor() const { return cursor_; }

 private:
  enum class Drag : std::uint8_t { kPan, kBox, kRotate, kTilt };

  void followMouse(Scene& shown);

  LayerPainter painter_;
  ImageSize size_{1, 1};
  // The picture's top left corner, in ImGui's units, and the pixels in each of those.
  glm::dvec2 origin_{};
  glm::dvec2 density_{1};
  std::optional<DecimalComplex> cursor_;
  Drag drag_ = Drag::kPan;
  glm::dvec2 dragStart_{};
  std::unique_ptr<CursorOrbit> orbit_;
};

}  // namespace gb
