// Between the pairs of numbers that ImGui, glm and scenes have.
#pragma once

#include <imgui.h>

#include <glm/vec2.hpp>

#include "scene/scene.h"

namespace gb {

inline glm::dvec2 toGlm(ImVec2 vector) { return {vector.x, vector.y}; }
inline glm::dvec2 toGlm(ImageSize size) { return {size.width, size.height}; }
inline ImVec2 toImGui(glm::dvec2 vector) {
  return {static_cast<float>(vector.x), static_cast<float>(vector.y)};
}

}  // namespace gb
