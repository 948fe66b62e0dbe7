#include "viewer/viewer.h"

#include <algorithm>
#include <cmath>

#include <fstream>

#include "viewer/panels/layout.h"
#include "viewer/widgets/control_map.h"

namespace gb {

namespace {

// A script must never read half of it, but it need not outlast a crash.
void writeControlMap(const Workspace& workspace, const Path& path) {
  const auto [key, frames] = workspace.window.lastKey();
  noteFact("last key", std::to_string(key));
  noteFact("frames since the key", std::to_string(frames));
  noteFact("message", workspace.message ? workspace.message->text : "");
  noteFact("playhead", std::to_string(workspace.editor.playhead.time()));
  endFrameOfControls();
  const Path temporary = Path(path) += ".new";
  std::ofstream(temporary) << describeControls();
  std::filesystem::rename(temporary, path);
}

}  // namespace

void runViewer(const Scene& scene, const std::string& source, const Limits& limits,
               const BackendRequest& backend, const Notify& log) {
  Workspace workspace(scene, source, limits, backend, log);
  Layout layout;
  const char* controlMap = std::getenv("GREENBROT_CONTROL_MAP");
  if (controlMap != nullptr) beginMappingControls();
  while (!workspace.isClosed) {
    workspace.window.beginFrame();
    layout.draw(workspace);
    workspace.window.endFrame();
    if (controlMap != nullptr) writeControlMap(workspace, controlMap);
  }
}

DragTimes timeViewerDrag(const Scene& scene, const BackendRequest& backend, double seconds) {
  constexpr double kWarmUpSeconds = 1.5;
  Workspace workspace(scene, "bench", {}, backend, [](const std::string& /*note*/) {});
  // An offer to recover work would be in the way, and stays for the next run.
  workspace.dialogs = {};
  Layout layout;
  beginMappingControls();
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
      const ImVec2 slider = findControl("coefficients." + scene.coefficients.begin()->first + "/real")
                                .value_or(ControlPlace{})
                                .least;
      input.MousePos = {slider.x + em * static_cast<float>(3.6 + std::sin(2 * moved)), slider.y + em / 2};
      input.MouseDown[0] = moved > kWarmUpSeconds / 2;
    });
    const Coefficients before = workspace.editor.valid().coefficients;
    layout.draw(workspace);
    workspace.window.endFrame();
    endFrameOfControls();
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
