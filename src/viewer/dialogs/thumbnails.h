// Small pictures of several scenes, traced one after another on a thread of their own.
#pragma once

#include <imgui.h>

#include <mutex>
#include <thread>

#include "viewer/display/textures.h"

namespace gb {

// It is blank while the texture has no name.
bool pictureButton(const std::string& id, const GlTexture& texture, ImVec2 size);

class Thumbnails {
 public:
  Thumbnails(std::vector<Scene> scenes, double time, ImageSize size, unsigned threads);

  [[nodiscard]] const std::vector<Scene>& scenes() const { return scenes_; }
  // A button, blank until its picture is ready.
  bool button(std::size_t index, ImVec2 size);

 private:
  void traceAll(const std::stop_token& stop, ImageSize size, unsigned threads);

  const std::vector<Scene> scenes_;
  double time_;
  std::vector<GlTexture> textures_;
  std::mutex mutex_;
  // Traced, and not yet in their textures.
  std::vector<std::optional<Picture>> pictures_;
  std::jthread thread_;
};

}  // namespace gb
