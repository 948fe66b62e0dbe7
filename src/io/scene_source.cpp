#include "io/scene_source.h"

#include <algorithm>

#include "base/embedded.h"
#include "base/encoding.h"
#include "base/text.h"
#include "io/checkpoint_file.h"
#include "io/exp_script.h"
#include "io/png.h"

namespace gb {
namespace {

std::string presetNameOf(const EmbeddedFile& file) { return Path(file.path).stem().string(); }

std::optional<SceneDraft> findPreset(const std::string& name) {
  const auto found = std::ranges::find(embeddedScenes(), lowerCase(name), presetNameOf);
  if (found == embeddedScenes().end()) return std::nullopt;
  return parseScene(found->bytes, "preset " + presetNameOf(*found), {});
}

SceneSource parseText(const std::string& text, const Path& path) {
  if (extensionOf(path) != ".exp") return {.draft = parseScene(text, path.string(), path.parent_path())};
  Script script = parseScript(text, path.string());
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

SceneSource openFile(const Path& path) {
  const std::string extension = extensionOf(path);
  if (extension == ".png")
    return {.draft = parseScene(decodeTextFile(readPngScene(path)), path.string(), path.parent_path())};
  if (extension == ".gbh") return {.draft = {readCheckpointScene(path)}, .checkpoint = path};
  for (const char* other : {".jpg", ".jpeg", ".gif", ".bmp", ".exr", ".npy", ".mp4", ".webm"}) {
    if (extension == other)
      throw InputError("of the pictures that greenbrot writes, only a PNG opens as a scene");
  }
  return parseSceneFile(readSmallFile(path), path);
}

}  // namespace

std::vector<std::string> presetNames() {
  std::vector<std::string> names;
  std::ranges::transform(embeddedScenes(), std::back_inserter(names), presetNameOf);
  std::ranges::sort(names);
  return names;
}

Scene presetScene(const std::string& name) { return openScene(name).draft.finish(); }

SceneSource parseSceneFile(std::string_view bytes, const Path& path) {
  std::string text;
  try {
    text = decodeTextFile(bytes);
  } catch (const InputError&) {
    if (std::optional<SceneSource> source = parseInAnyCodePage(bytes, path)) return std::move(*source);
    throw;
  }
  return parseText(text, path);
}

SceneSource openScene(const std::string& name) {
  if (std::optional<SceneDraft> preset = findPreset(name)) return {.draft = std::move(*preset)};
  const Path path(name);
  if (std::error_code ignored;
      !path.has_extension() && !path.has_parent_path() && !std::filesystem::exists(path, ignored)) {
    const std::string hint = suggestion(name, presetNames());
    throw InputError("there is no preset or file " + quote(name) +
                     (hint.empty() ? "; 'greenbrot presets' lists the presets" : hint));
  }
  return at({.file = name}, [&] { return openFile(path); });
}

}  // namespace gb
