// The page's program. The address says what to open, and then always holds the scene.
#include <emscripten/emscripten.h>

#include "base/platform.h"
#include "scene_io/scene_file.h"
#include "scene_io/scene_link.h"
#include "viewer/page_input.h"
#include "viewer/panels/layout.h"

namespace gb {
namespace {

class PageViewer {
 public:
  explicit PageViewer(const ViewerSetup& setup) : workspace_(setup, [](const std::string& /*note*/) {}) {
    workspace_.attempt([&] {
      // A damaged link stays in the address until the scene is changed.
      addressed_ = workspace_.editor.valid();
      const std::string link = askPage("link");
      if (!link.empty()) workspace_.document.open(link);
      addressed_.reset();
    });
  }

  void draw() {
    drawFrame(workspace_, layout_);
    if (!std::exchange(isRevealed_, true)) askPage("reveal");
    const Scene& scene = workspace_.editor.valid();
    if (ImGui::IsAnyItemActive() || addressed_ == scene) return;
    addressed_ = scene;
    workspace_.attempt([&] { askPage("setLink", linkTo(scene, "")); });
  }

 private:
  Workspace workspace_;
  Layout layout_;
  std::optional<Scene> addressed_;
  bool isRevealed_ = false;
};

// The browser calls it for each of its frames, long after main() has returned.
void drawPageFrame() {
  static std::unique_ptr<PageViewer> viewer;
  try {
    if (!viewer)
      viewer = std::make_unique<PageViewer>(
          ViewerSetup{presetScene("green"), "green", {}, {.threads = coreCount()}});
    if (takeWishForFrame()) viewer->draw();
  } catch (const std::exception& error) {
    askPage("fail", describeFailure(error));
    emscripten_cancel_main_loop();
  }
}

}  // namespace
}  // namespace gb

int main() { emscripten_set_main_loop(gb::drawPageFrame, 0, false); }
