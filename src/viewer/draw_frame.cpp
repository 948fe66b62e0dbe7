#include <fmt/format.h>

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
  const std::optional<Advice>& advice = workspace.adviser.advice();
  noteFact("advice", advice ? advice->text() : "");
  noteFact("playhead", std::to_string(workspace.editor.playhead.time()));
  if (const Frame* frame = workspace.display.frame())
    noteFact("progress", fmt::format("{} {} {}", frame->progress.samples, frame->progress.seconds,
                                     frame->isPreview() ? 0 : frame->progress.share));
  endFrameOfControls();
  const Path temporary = Path(path) += ".new";
  std::ofstream(temporary) << describeControls();
  if (const std::error_code error = replaceFile(temporary, path))
    throw std::system_error(error, path.string());
}

}  // namespace

void drawFrame(Workspace& workspace, Layout& layout) {
  static const char* const controlMap = std::getenv("GREENBROT_CONTROL_MAP");
  if (controlMap != nullptr) beginMappingControls();
  workspace.window.beginFrame();
  layout.draw(workspace);
  workspace.window.endFrame();
  if (controlMap != nullptr) writeControlMap(workspace, controlMap);
}

}  // namespace gb
