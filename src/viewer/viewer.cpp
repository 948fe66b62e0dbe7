#include "viewer/viewer.h"

#include <algorithm>
#include <cmath>

#include "viewer/layout.h"

namespace gb {

void runViewer(const Scene& scene, const std::string& source, const Limits& limits,
               const BackendRequest& backend, const Notify& log) {
  Workspace workspace(scene, source, limits, backend, log);
  Layout layout;
  while (!workspace.isClosed) {
    workspace.window.beginFrame();
    layout.draw(workspace);
    workspace.window.endFrame();
  }
}

DragTimes timeViewerDrag(const Scene& scene, const BackendRequest& backend, double seconds) {
  constexpr double kWarmUpSeconds = 1.5;
  Workspace workspace(scene, "bench", {}, backend, [](const std::string& /*note*/) {});
  // An offer to recover work would be in the way, and stays for the next run.
  workspace.dialogs = {};
  Layout layout;
  struct Move {
    double time;
    Coefficients coefficients;
  };
  std::deque<Move> unseen;
  std::vector<double> delays;
  int frames = 0;

  const Stopwatch clock;
  while (clock.seconds() < kWarmUpSeconds + seconds) {
    double moved = 0;
    Window::wake();
    workspace.window.beginFrame([&] {
      moved = clock.seconds();
      ImGuiIO& input = ImGui::GetIO();
      const float em = ImGui::GetFontSize();
      input.MousePos = {layout.firstSlider().x + em * static_cast<float>(3.6 + std::sin(2 * moved)),
                        layout.firstSlider().y + em / 2};
      input.MouseDown[0] = moved > kWarmUpSeconds / 2;
    });
    const Coefficients before = workspace.editor.valid().coefficients;
    layout.draw(workspace);
    workspace.window.endFrame();
    glFinish();
    if (moved < kWarmUpSeconds || workspace.display.frame() == nullptr) continue;
    ++frames;
    const Coefficients& after = workspace.editor.valid().coefficients;
    if (after != before) unseen.push_back({moved, after});
    const auto seen =
        std::ranges::find(unseen, workspace.display.frame()->scene.coefficients, &Move::coefficients);
    for (auto count = seen == unseen.end() ? 0 : seen - unseen.begin() + 1; count > 0;
         --count, unseen.pop_front()) {
      delays.push_back(clock.seconds() - unseen.front().time);
    }
  }
  if (delays.empty()) throw std::runtime_error("the scripted drag changed no picture");
  std::ranges::sort(delays);
  return {frames / seconds, delays[delays.size() / 2], delays[delays.size() * 95 / 100]};
}

}  // namespace gb
