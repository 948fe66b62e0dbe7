// A software driver pays for every pixel, and far more for ImGui's blended triangles than for a blit. So
// layers are blitted where that will do, and only where they can be seen.
#include "viewer/layers.h"

#include <algorithm>
#include <array>
#include <glm/common.hpp>
#include <glm/geometric.hpp>
#include <vector>

#include "viewer/navigation.h"
#include "viewer/textures.h"
#include "viewer/vectors.h"

namespace gb {
namespace {

// Clockwise from the top left, in the pixels of the room.
using Corners = std::array<glm::dvec2, 4>;

// In the framebuffer, from its bottom left.
struct Box {
  glm::ivec2 least;
  glm::ivec2 greatest;
};

Corners cornersOf(const Scene& scene, const Scene& shown) {
  Corners corners{{{0, 0}, {1, 0}, {1, 1}, {0, 1}}};
  for (glm::dvec2& corner : corners) {
    corner *= toGlm(scene.image);
    corner = placeOf(shown, planePoint(scene, corner.x, corner.y));
  }
  return corners;
}

bool canBlit(const PictureLayer& layer, const Scene& shown) {
  constexpr double kFarOff = 16384;
  const Corners corners = cornersOf(*layer.scene, shown);
  return layer.opacity == 1 && layer.scene->view.rotation == shown.view.rotation &&
         glm::length(corners[0]) + glm::length(corners[2]) < kFarOff;
}

// Calls `draw` with the scissor on each strip of `room` around `cover`.
template <class Draw>
void drawAround(Box room, Box cover, const Draw& draw) {
  const glm::ivec2 least = glm::clamp(cover.least, room.least, room.greatest);
  const glm::ivec2 greatest = glm::clamp(cover.greatest, room.least, room.greatest);
  for (const Box& strip :
       {Box{room.least, {room.greatest.x, least.y}}, Box{{room.least.x, greatest.y}, room.greatest},
        Box{{room.least.x, least.y}, {least.x, greatest.y}},
        Box{{greatest.x, least.y}, {room.greatest.x, greatest.y}}}) {
    const glm::ivec2 size = strip.greatest - strip.least;
    if (size.x <= 0 || size.y <= 0) continue;
    glScissor(strip.least.x, strip.least.y, size.x, size.y);
    draw();
  }
}

}  // namespace

void drawLayers(std::span<const PictureLayer> layers, const Scene& shown, glm::dvec2 origin,
                glm::dvec2 density) {
  const double windowHeight = double{ImGui::GetIO().DisplaySize.y} * density.y;
  const auto boxBetween = [&](glm::dvec2 topLeft, glm::dvec2 bottomRight) {
    const glm::dvec2 least = origin * density + topLeft;
    const glm::dvec2 greatest = origin * density + bottomRight;
    return Box{glm::round(glm::dvec2(least.x, windowHeight - greatest.y)),
               glm::round(glm::dvec2(greatest.x, windowHeight - least.y))};
  };
  const Box room = boxBetween({0, 0}, toGlm(shown.image));
  // ImGui draws last, so what lies over one of its layers must be drawn by it too.
  std::vector<Box> boxes;
  for (const PictureLayer& layer : layers) {
    if (!canBlit(layer, shown)) break;
    const Corners corners = cornersOf(*layer.scene, shown);
    boxes.push_back(boxBetween(corners[0], corners[2]));
  }
  const std::size_t blitted = boxes.size();
  boxes.push_back({room.least, room.least});

  glEnable(GL_SCISSOR_TEST);
  glClearColor(0, 0, 0, 1);
  drawAround(room, boxes[0], [] { glClear(GL_COLOR_BUFFER_BIT); });
  for (std::size_t index = 0; index < blitted; ++index)
    drawAround(room, boxes[index + 1],
               [&] { layers[index].picture->blit(boxes[index].least, boxes[index].greatest); });
  glDisable(GL_SCISSOR_TEST);

  const auto onScreen = [&](glm::dvec2 place) { return toImGui(origin + place / density); };
  ImDrawList& canvas = *ImGui::GetBackgroundDrawList();
  canvas.PushClipRect(onScreen({0, 0}), onScreen(toGlm(shown.image)));
  for (const PictureLayer& layer : layers.subspan(blitted)) {
    const Corners corners = cornersOf(*layer.scene, shown);
    canvas.AddImageQuad(toImGui(layer.picture->texture()), onScreen(corners[0]), onScreen(corners[1]),
                        onScreen(corners[2]), onScreen(corners[3]), {0, 0}, {1, 0}, {1, 1}, {0, 1},
                        ImColor(1.0F, 1.0F, 1.0F, static_cast<float>(layer.opacity)));
  }
  canvas.PopClipRect();
}

}  // namespace gb
