// What the viewer remembers between runs, in the user's configuration folder, if that can be written.
#pragma once

#include <optional>
#include <vector>

#include "base/files.h"
#include "scene/scene.h"

namespace gb {

struct Preferences {
  float textScale = 1;
  // In heights of the font.
  float panelWidth = 23;
  float timelineHeight = 15;
  bool isWelcomed = false;

  bool operator==(const Preferences&) const = default;
};
inline constexpr std::array kTextScales{0.8F, 0.9F, 1.0F, 1.15F, 1.3F, 1.5F, 1.75F, 2.0F};

// What is missing or damaged has its default.
Preferences readPreferences();
void keepPreferences(const Preferences& preferences);

// The latest first.
std::vector<std::string> recentFiles();
void noteRecentFile(const Path& path);

// This process's unsaved work, which stays behind only if it crashes.
void keepForRecovery(Scene scene);
void dropRecovery();
// The latest such file of a process that has gone.
std::optional<Path> findAbandonedWork();

}  // namespace gb
