#include "scene_io/scene_edits.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "kernels/tone.h"
#include "scene/numbers.h"

namespace gb {
namespace {

struct EditApplier {
  SceneDraft& draft;
  std::optional<std::string> pixelSize{};
  bool setsSamples = false;

  void set(const SceneEdit& edit, const std::string& key, std::string_view value) {
    if (edit.option != "--set" && trim(value).empty()) throw InputError("a value is missing");
    draft.set(key, value, {.file = edit.option});
    if (key == "sampling.samples") setsSamples = !trim(value).empty();
  }

  void setKeyframe(const SceneEdit& edit) {
    const std::size_t equals = edit.value.find('=');
    if (equals == std::string::npos) throw InputError("expected KEY=VALUE, not " + quote(edit.value));
    const std::string_view text = edit.value;
    set(edit, std::string(trim(text.substr(0, equals))), text.substr(equals + 1));
  }

  void setSize(const SceneEdit& edit) {
    std::string text = lowerCase(edit.value);
    if (const std::size_t times = text.find("×"); times != std::string::npos)
      text.replace(times, std::string_view("×").size(), "x");
    const std::vector<std::string_view> sides = split(text, 'x');
    if (sides.size() != 2) throw InputError("expected a size such as 1920x1080, not " + quote(edit.value));
    set(edit, "image.width", sides[0]);
    set(edit, "image.height", sides[1]);
  }

  void setIterations(const SceneEdit& edit) {
    const std::vector<std::string_view> limits = split(edit.value, ',');
    std::vector<Channel>& channels = draft.scene.channels;
    if (limits.size() > kMaxChannels)
      throw InputError(fmt::format("this makes {} channels; the limit is 8", limits.size()));
    if (limits.size() > 1 &&
        std::ranges::any_of(limits, [](std::string_view limit) { return limit.starts_with('0'); })) {
      throw InputError("commas separate the channels' limits; write thousands as 1000 or 1_000");
    }
    if (limits.size() == 1) set(edit, "escape_time.max_iterations", limits[0]);
    if (limits.size() > 1 && limits.size() != channels.size()) channels.assign(limits.size(), Channel{});
    for (std::size_t index = 0; index < channels.size(); ++index) {
      set(edit, fmt::format("channel.{}.max_iterations", index), limits[index % limits.size()]);
    }
  }

  void apply(const SceneEdit& edit) {
    static const std::map<std::string, std::string> kKeys{{"--center", "view.center"},
                                                          {"--span", "view.span"},
                                                          {"--formula", "orbit.formula"},
                                                          {"--samples", "sampling.samples"},
                                                          {"--seed", "sampling.seed"}};
    if (edit.option == "--set") {
      setKeyframe(edit);
    } else if (edit.option == "--size") {
      setSize(edit);
    } else if (edit.option == "--iterations") {
      setIterations(edit);
    } else if (edit.option == "--pixel-size") {
      pixelSize = edit.value;
    } else {
      set(edit, kKeys.at(edit.option), edit.value);
    }
  }
};

}  // namespace

bool applyEdits(SceneDraft& draft, std::span<const SceneEdit> edits) {
  EditApplier applier{draft};
  for (const SceneEdit& edit : edits) at({.file = edit.option}, [&] { applier.apply(edit); });
  if (const std::optional<std::string>& pixelSize = applier.pixelSize) {
    const Place option{.file = "--pixel-size"};
    const double span = at(option, [&] { return parseReal(*pixelSize); }) * draft.scene.image.shorterSide();
    draft.set("view.span", formatReal(span), option);
  }
  return applier.setsSamples;
}

}  // namespace gb
