#include "scene_io/pasted_scene.h"

#include <algorithm>

#include "base/encoding.h"
#include "base/pasted_text.h"
#include "base/text.h"
#include "formula/parser.h"
#include "scene/numbers.h"
#include "scene_io/locations/location.h"
#include "scene_io/palette_file.h"
#include "scene_io/scene_link.h"

namespace gb {
namespace {

const char* const kClipboard = "the clipboard";

template <class Test>
bool holds(const Test& test) {
  try {
    return test();
  } catch (const InputError&) {
    return false;
  }
}

bool isFormula(std::string_view text) {
  const Node tree = parseFormula(text);
  return usesOrbit(tree) || std::ranges::count(coefficientNames(tree), "z_n") > 0;
}

// Null unless it has the marks of another program's location.
const char* locationExtensionOf(const std::string& text) {
  const std::string lines = "\n" + lowerCase(text);
  const auto has = [&](std::string_view mark) { return lines.find(mark) != std::string::npos; };
  if (has("\nre:") && has("\nzoom:")) return ".kfr";
  if (has("\n(view ")) return ".xpf";
  if (has("\nlocation.real") || has("\n[location]")) return ".f3.toml";
  return has("{") && (has("center-mag=") || has("corners=")) ? ".par" : nullptr;
}

}  // namespace

SceneDraft parsePasted(std::string_view text, const Scene& present, const Path& folder) {
  if (text.size() > kLargestTextFile) throw InputError("the clipboard holds more than the limit of 4 MB");
  const std::string decoded = decodeTextFile(text);
  const std::string inside(trim(withoutFence(decoded)));
  SceneDraft draft{present};
  if (isLink(inside)) {
    draft = {parseLink(inside).finish()};
  } else if (const char* extension = locationExtensionOf(inside)) {
    draft = parseLocationFile(decoded, std::string(kClipboard) + extension);
  } else if (holds([&] { return isFormula(inside); })) {
    draft.set("orbit.formula", inside, {.file = kClipboard});
  } else if (inside.find('\n') != std::string::npos &&
             holds([&] { return parsePaletteFile(inside).colors.size() > 1; })) {
    draft.scene.tone.palette = parsePaletteFile(inside);
  } else if (parsePair(inside) ||
             (inside.find('=') == std::string::npos && inside.find_first_of("+-.0123456789(\u2212") == 0)) {
    draft.set("view.center", inside, {.file = kClipboard});
  } else if (inside.find('=') == std::string::npos) {
    // An empty scene is valid, but nobody means to paste one.
    throw InputError("the clipboard holds no scene, formula, place or palette");
  } else {
    draft = parseScene(decoded, kClipboard, folder);
    draft.scene = draft.finish();
  }
  return draft;
}

}  // namespace gb
