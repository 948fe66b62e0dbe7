// What the viewer remembers between runs, in the user's configuration folder. If that cannot be written, it
// forgets.
#pragma once

#include <optional>
#include <vector>

#include "base/files.h"
#include "scene/scene.h"

namespace gb {

// The latest first.
std::vector<std::string> recentFiles();
void noteRecentFile(const Path& path);

// This process's unsaved work, which stays behind only if it crashes.
void keepForRecovery(const Scene& scene);
void dropRecovery();
// The latest such file of a process that has gone.
std::optional<Path> findAbandonedWork();

}  // namespace gb
