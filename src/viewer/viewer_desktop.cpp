#include "viewer/viewer.h"

#include "base/platform.h"
#include "base/watchdog.h"
#include "viewer/panels/layout.h"

namespace gb {

void runViewer(const ViewerSetup& setup, const Notify& log) {
  Workspace workspace(setup, log);
  Layout layout;
  catchInterrupts();
  const Watchdog interrupt(wasInterrupted);
  const std::stop_callback wake(interrupt.token(), Window::wake);
  // The scene is then offered at the next start, and a recording keeps its frames.
  while (!workspace.isClosed && !wasInterrupted()) drawFrame(workspace, layout);
  if (!workspace.isClosed) workspace.document.noteChange();
}

}  // namespace gb
