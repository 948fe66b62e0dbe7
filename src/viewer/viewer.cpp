#include "viewer/viewer.h"

#include <algorithm>
#include <cmath>

#include <fstream>

#include "base/platform.h"
#include "base/watchdog.h"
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
  const std::optional<Advice>& advice = workspace.adviser.advice();
  noteFact("advice", advice ? advice->text() : "");
  noteFact("playhead", std::to_string(workspace.editor.playhead.time()));
  endFrameOfControls();
  const Path temporary = Path(path) += ".new";
  std::ofstream(temporary) << describeControls();
  if (const std::error_code error = replaceFile(temporary, path))
    throw std::system_error(error, path.string());
}

}  // namespace

void runViewer(const ViewerSetup& setup, const Notify& log) {
  Workspace workspace(setup, log);
  Layout layout;
  const char* controlMap = std::getenv("GREENBROT_CONTROL_MAP");
  if (controlMap != nullptr) beginMappingControls();
  catchInterrupts();
  const Watchdog interrupt(wasInterrupted);
  const std::stop_callback wake(interrupt.token(), Window::wake);
  // The scene is then offered at the next start, and a recording keeps its frames.
  while (!workspace.isClosed && !wasInterrupted()) {
    workspace.window.beginFrame();
    layout.draw(workspace);
    workspace.window.endFrame();
    if (controlMap != nullptr) writeControlMap(workspace, controlMap);
  }
  if (!workspace.isClosed) workspace.document.noteChange();
}

}  // namespace gb
