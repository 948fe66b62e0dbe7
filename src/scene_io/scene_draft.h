// A scene that is being put together from a file and from options. Bad input throws InputError.
#pragma once

#include <map>

#include "base/error.h"
#include "base/files.h"
#include "scene/scene.h"

namespace gb {

struct SceneDraft {
  Scene scene{};
  // Where each key was last set, for the errors that only show once all are known.
  std::map<std::string, Place> origins{};
  // For each key whose value was taken, but may have been meant otherwise: a warning.
  std::map<std::string, std::string> doubts{};

  [[nodiscard]] std::vector<std::string> warnings() const;

  // The scene, checked as a whole.
  [[nodiscard]] Scene finish() const;

  // As --set does: lists and tables are TOML, strings need no quotes, and nothing restores the default.
  void set(const std::string& key, std::string_view value, const Place& origin);
};

// `text` is UTF-8. Palette files and the sound are found from `folder`.
SceneDraft parseScene(std::string_view text, const std::string& fileName, const Path& folder);
// The same, but it may name no file.
SceneDraft parseStrangersScene(std::string_view text, const std::string& fileName);

}  // namespace gb
