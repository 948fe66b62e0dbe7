#include "scene_io/scene_file.h"

#include <algorithm>

#include "base/embedded.h"
#include "base/encoding.h"
#include "base/pasted_text.h"
#include "base/text.h"
#include "scene_io/exp_script.h"
#include "scene_io/locations/location.h"

namespace gb {
namespace {

std::string presetNameOf(const EmbeddedFile& file) { return Path(file.path).stem().string(); }

Script parsePastedScript(const std::string& text, const Path& path) {
  try {
    return parseScript(text, path.string());
  } catch (const InputError&) {
    return parseScript(withPlainSigns(withoutFence(text)), path.string());
  }
}

SceneSource parseText(const std::string& text, const Path& path) {
  if (extensionOf(path) != ".exp") return {.draft = parseScene(text, path.string(), path.parent_path())};
  Script script = parsePastedScript(text, path);
  return {std::move(script.draft), Path(path).replace_extension(script.imageExtension)};
}

// A code page need not be known if its letters make no difference, as in comments.
std::optional<SceneSource> parseInAnyCodePage(std::string_view bytes, const Path& path) {
  try {
    SceneSource source = parseText(decodeAsciiFile(bytes, U'?'), path);
    if (source.draft.scene == parseText(decodeAsciiFile(bytes, U'!'), path).draft.scene) return source;
  } catch (const InputError&) {
    return std::nullopt;
  }
  return std::nullopt;
}

}  // namespace

std::optional<SceneDraft> findPreset(const std::string& name) {
  const auto found = std::ranges::find(embeddedScenes(), lowerCase(name), presetNameOf);
  if (found == embeddedScenes().end()) return std::nullopt;
  return parseScene(found->bytes, "preset " + presetNameOf(*found), {});
}

std::vector<std::string> presetNames() {
  std::vector<std::string> names;
  std::ranges::transform(embeddedScenes(), std::back_inserter(names), presetNameOf);
  std::ranges::sort(names);
  return names;
}

Scene presetScene(const std::string& name) {
  const std::optional<SceneDraft> preset = findPreset(name);
  if (!preset) throw InputError("there is no preset " + quote(name));
  return preset->finish();
}

SceneSource parseSceneFile(std::string_view bytes, const Path& path) {
  if (isLocationName(path)) return {.draft = parseLocationFile(bytes, path)};
  std::string text;
  try {
    text = decodeTextFile(bytes);
  } catch (const InputError&) {
    if (std::optional<SceneSource> source = parseInAnyCodePage(bytes, path)) return std::move(*source);
    throw;
  }
  return parseText(text, path);
}

}  // namespace gb
