// Asks for a file in the desktop's own dialog.
#pragma once

#include <functional>
#include <stop_token>
#include <vector>

#include "base/files.h"

namespace gb {

struct FileQuestion {
  std::string title;
  // The files that are listed. When saving, the first is added to a name that has none.
  std::vector<std::string> extensions;
  // Empty when opening. Otherwise the name to offer, which is numbered if it is taken.
  std::string suggestedStem;
  Path folder;
  std::function<void(const Path&)> choose;
};

struct DesktopAnswer {
  bool hasDialog = false;
  // Empty if the user has cancelled.
  Path path{};
};

// Waits for the user, so it needs a thread of its own. `name` is offered when saving, and `parent` is
// Window::nativeHandle().
DesktopAnswer askDesktop(const FileQuestion& question, const std::string& name, std::uintptr_t parent,
                         const std::stop_token& stop);

}  // namespace gb
