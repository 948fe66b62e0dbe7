#include "viewer/display/layer_painter.h"

#include <array>
#include <glm/common.hpp>
#include <glm/gtc/type_ptr.hpp>

#include "opengl/compute.h"
#include "viewer/model/navigation.h"

namespace gb {
namespace {

// In the room's pixels, from its bottom left.
struct PixelBox {
  glm::ivec2 least{-1};
  glm::ivec2 greatest{-1};
};

// `share` is of the layer's size, from its top left. The result is counted like a PixelBox.
glm::dvec2 placeInRoom(const PictureLayer& layer, glm::dvec2 share, const Scene& shown) {
  const glm::dvec2 place = placeOf(shown, *layer.scene, share * sizeOf(layer.scene->image));
  return {place.x, sizeOf(shown.image).y - place.y};
}

// Empty if it is turned, or lets what is beneath show through.
PixelBox solidBoxOf(const PictureLayer& layer, const Scene& shown) {
  constexpr double kFarOff = 1e6;
  if (layer.opacity < 1 || layer.scene->view.rotation != shown.view.rotation ||
      layer.scene->view.flip != shown.view.flip)
    return {};
  const auto corner = [&](glm::dvec2 share) {
    return glm::ivec2(glm::round(glm::clamp(placeInRoom(layer, share, shown), -kFarOff, kFarOff)));
  };
  return {corner({0, 1}), corner({1, 0})};
}

// The four strips of the room around `cover`. They overlap it by a pixel, since its edge may fall within one.
std::array<PixelBox, 4> stripsAround(PixelBox cover, glm::ivec2 room) {
  const glm::ivec2 least = glm::clamp(cover.least + 1, glm::ivec2(0), room);
  const glm::ivec2 greatest = glm::clamp(cover.greatest - 1, least, room);
  return {PixelBox{{0, 0}, {room.x, least.y}}, PixelBox{{0, greatest.y}, room},
          PixelBox{{0, least.y}, {least.x, greatest.y}},
          PixelBox{{greatest.x, least.y}, {room.x, greatest.y}}};
}

}  // namespace

LayerPainter::LayerPainter() : program_(buildDrawingProgram("shaders/layer")) {}

void LayerPainter::draw(std::span<const PictureLayer> layers, const Scene& shown,
                        glm::ivec2 bottomLeft) const {
  const glm::ivec2 room(sizeOf(shown.image));
  // A software driver pays for every pixel, so none is drawn that the next layer hides.
  const auto drawBeneath = [&](std::size_t next, const auto& drawAll) {
    const PixelBox cover = next < layers.size() ? solidBoxOf(layers[next], shown) : PixelBox{};
    for (const PixelBox& strip : stripsAround(cover, room)) {
      const glm::ivec2 size = strip.greatest - strip.least;
      if (size.x <= 0 || size.y <= 0) continue;
      glScissor(bottomLeft.x + strip.least.x, bottomLeft.y + strip.least.y, size.x, size.y);
      drawAll();
    }
  };
  glViewport(bottomLeft.x, bottomLeft.y, room.x, room.y);
  glEnable(GL_SCISSOR_TEST);
  glClearColor(0, 0, 0, 1);
  drawBeneath(0, [] { glClear(GL_COLOR_BUFFER_BIT); });
  for (std::size_t index = 0; index < layers.size(); ++index) {
    const PictureLayer& layer = layers[index];
    const PixelBox box = solidBoxOf(layer, shown);
    const bool isUnscaled = box.greatest - box.least == layer.picture->size();
    drawBeneath(index + 1,
                [&] { isUnscaled ? layer.picture->blit(bottomLeft + box.least) : drawQuad(layer, shown); });
  }
  glDisable(GL_SCISSOR_TEST);
}

void LayerPainter::drawQuad(const PictureLayer& layer, const Scene& shown) const {
  std::array<glm::vec2, 4> corners{{{0, 0}, {1, 0}, {0, 1}, {1, 1}}};
  for (glm::vec2& corner : corners)
    corner = 2.0 * placeInRoom(layer, corner, shown) / sizeOf(shown.image) - 1.0;
  glUseProgram(program_.name());
  glUniform2fv(uniformOf(program_, "corners"), 4, glm::value_ptr(corners[0]));
  glBindVertexArray(noVertices_.name());
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_2D, layer.picture->texture().name());
  if (layer.opacity < 1) glEnable(GL_BLEND);
  glBlendColor(0, 0, 0, static_cast<float>(layer.opacity));
  glBlendFunc(GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA);
  glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
  glDisable(GL_BLEND);
}

}  // namespace gb
