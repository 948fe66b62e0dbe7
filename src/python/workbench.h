// Runs the commands for Python. It keeps its back end open, since opening a GPU takes longer than a small
// render. So it belongs to one thread.
#pragma once

#include "python/call.h"
#include "python/finished_render.h"

namespace gb {

// A device or a disk may fail and still leave a render, and a call that was stopped has neither.
using RenderAndFailure = std::pair<std::shared_ptr<FinishedRender>, std::string>;

class Workbench {
 public:
  Workbench& operator=(Workbench&&) = delete;

  // With `earlier`, it goes on from those counts as from a checkpoint.
  RenderAndFailure render(Call& call, const Arguments& arguments, const SceneSource& source,
                          const FinishedRender* earlier);
  void animate(Call& call, const Arguments& arguments, const SceneSource& source);
  void close() { backend_.reset(); }

 private:
  void withBackend(Call& call, const BackendRequest& request, const std::function<void(Backend&)>& use);

  BackendRequest opened_;
  std::unique_ptr<Backend> backend_;
  // The back end outlives the call that opened it, and tells the one that is using it.
  Notify warn_;
};

}  // namespace gb
