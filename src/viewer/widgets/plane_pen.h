// Draws over the picture, at points of its plane. All is light with a dark edge, so it shows on any colours.
#pragma once

#include <imgui.h>

#include <glm/vec2.hpp>
#include <optional>
#include <span>
#include <string>

#include "scene/decimal.h"

namespace gb {

inline constexpr ImU32 kOrbitColor = IM_COL32(255, 232, 140, 255);

ImU32 faded(ImU32 color, double opacity);

class PlanePen {
 public:
  // `origin` is where `center` lies in ImGui's units, and the other two are how far 1 and i reach.
  PlanePen(Complex center, glm::dvec2 origin, glm::dvec2 real, glm::dvec2 imaginary)
      : center_(center), origin_(origin), real_(real), imaginary_(imaginary) {}

  void line(Complex from, Complex to, ImU32 color, float width) const;
  void circle(Complex middle, double radius, ImU32 color) const;
  // The radius is in heights of the font.
  void dot(Complex point, ImU32 color, float radius) const;
  // To the right of the point, or with a side of -1 to its left.
  void label(Complex point, const std::string& text, ImU32 color, float side = 1) const;
  // The first steps of a numbered one get their numbers.
  void orbit(std::span<const Complex> points, ImU32 color, bool isNumbered) const;
  // At the top of the current window.
  static void caption(const std::string& text, ImU32 color);

 private:
  [[nodiscard]] glm::dvec2 placeOf(Complex point) const;
  // Nothing for one that is out of sight.
  [[nodiscard]] std::optional<ImVec2> placeInSight(Complex point) const;

  Complex center_;
  glm::dvec2 origin_;
  glm::dvec2 real_;
  glm::dvec2 imaginary_;
};

}  // namespace gb
