#include "still/scene_source.h"

#include "base/encoding.h"
#include "base/text.h"
#include "checkpoint/checkpoint_file.h"
#include "image_io/gif.h"
#include "image_io/png.h"
#include "scene_io/foreign_files.h"
#include "scene_io/locations/location.h"
#include "scene_io/scene_link.h"

namespace gb {
namespace {

SceneSource openSceneFile(const Path& path) {
  const std::string extension = extensionOf(path);
  if (extension == ".png" || extension == ".gif") {
    const std::string text = extension == ".png" ? readPngScene(path) : readGifScene(path);
    return {.draft = parseScene(decodeTextFile(text), path.string(), path.parent_path())};
  }
  if (extension == ".gbh") return {.draft = {readCheckpointScene(path)}, .checkpoint = path};
  for (const char* other : {".jpg", ".jpeg", ".bmp", ".exr", ".npy", ".mp4", ".webm"}) {
    if (extension == other)
      throw InputError("of the pictures that greenbrot writes, only a PNG or a GIF opens as a scene");
  }
  try {
    return parseSceneFile(readSmallFile(path), path);
  } catch (const InputError&) {
    if (!isPlainFile(path)) throw;
    // A scene may have any name, so the extension only explains a failure.
    if (extension == ".map" || extension == ".gpl")
      throw InputError("this is a palette, and no scene; name it as tone.palette");
    if (const std::optional<std::string> kind = isLocationName(path) ? std::nullopt : foreignKindOf(path))
      throw InputError("this is " + *kind + ", which greenbrot does not read as a scene");
    throw;
  }
}

}  // namespace

SceneSource openScene(const std::string& name) {
  if (std::optional<SceneDraft> preset = findPreset(name)) return {.draft = std::move(*preset)};
  const Path path(name);
  if (isLink(name) && !isTaken(path)) return {.draft = parseLink(name)};
  if (const std::size_t colon = lowerCase(name).rfind(".par:");
      colon != std::string::npos && !isTaken(path)) {
    const std::string file = name.substr(0, colon + 4);
    return at({.file = file}, [&] {
      return SceneSource{parseLocationFile(readSmallFile(file), file, name.substr(colon + 5))};
    });
  }
  if (!path.has_extension() && !path.has_parent_path() && !isTaken(path)) {
    const std::string hint = suggestion(name, presetNames());
    throw InputError("there is no preset or file " + quote(name) +
                     (hint.empty() ? "; 'greenbrot presets' lists the presets" : hint));
  }
  return at({.file = name}, [&] { return openSceneFile(path); });
}

}  // namespace gb
