#include "viewer/model/user_files.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <fstream>

#include "base/platform.h"
#include "scene_io/scene_text.h"

namespace gb {
namespace {

constexpr std::size_t kMostRecentFiles = 10;
constexpr std::string_view kRecoveryPrefix = "unsaved-";

Path ownFolder() { return configurationFolder() / "greenbrot"; }
Path recoveryFile() { return ownFolder() / fmt::format("{}{}.toml", kRecoveryPrefix, processId()); }

void remember(const Path& path, const std::string& text) {
  try {
    std::filesystem::create_directories(path.parent_path());
    writeTextFile(path, text);
  } catch (const std::runtime_error&) {
    // A read-only home is no reason to interrupt the user at every gesture.
    return;
  }
}

}  // namespace

Preferences readPreferences() {
  Preferences preferences;
  std::ifstream file(ownFolder() / "window.txt");
  std::string name;
  for (float value = 0; file >> name >> value;) {
    if (name == "text_scale")
      preferences.textScale = std::clamp(value, kTextScales.front(), kTextScales.back());
    if (name == "panel_width") preferences.panelWidth = value;
    if (name == "timeline_height") preferences.timelineHeight = value;
    if (name == "welcomed") preferences.isWelcomed = value != 0;
  }
  return preferences;
}

void keepPreferences(const Preferences& preferences) {
  remember(
      ownFolder() / "window.txt",
      fmt::format("text_scale {}\npanel_width {}\ntimeline_height {}\nwelcomed {:d}\n", preferences.textScale,
                  preferences.panelWidth, preferences.timelineHeight, preferences.isWelcomed));
}

std::vector<std::string> recentFiles() {
  std::ifstream list(ownFolder() / "recent.txt");
  std::vector<std::string> paths;
  for (std::string line; paths.size() < kMostRecentFiles && std::getline(list, line);) paths.push_back(line);
  return paths;
}

void noteRecentFile(const Path& path) {
  const std::string latest = std::filesystem::absolute(path).lexically_normal().string();
  if (latest.find('\n') != std::string::npos) return;
  std::vector<std::string> paths = recentFiles();
  std::erase(paths, latest);
  paths.insert(paths.begin(), latest);
  remember(ownFolder() / "recent.txt", fmt::format("{}\n", fmt::join(paths, "\n")));
}

void keepForRecovery(Scene scene) {
  scene.animation.nameSoundFrom({});
  remember(recoveryFile(), formatScene(scene));
}

void dropRecovery() {
  std::error_code ignored;
  std::filesystem::remove(recoveryFile(), ignored);
}

std::optional<Path> findAbandonedWork() {
  std::optional<Path> latest;
  std::error_code error;
  for (std::filesystem::directory_iterator next(ownFolder(), error); !error && next != end(next);
       next.increment(error)) {
    const std::string name = next->path().filename().string();
    long owner = 0;
    if (name.starts_with(kRecoveryPrefix))
      std::from_chars(name.data() + kRecoveryPrefix.size(), name.data() + name.size(), owner);
    // A file with our own number is from before a restart.
    if (owner == 0 || (owner != processId() && processIsRunning(owner))) continue;
    if (!latest || next->last_write_time(error) > std::filesystem::last_write_time(*latest, error))
      latest = next->path();
  }
  return latest;
}

}  // namespace gb
