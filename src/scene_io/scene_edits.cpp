#include "scene_io/scene_edits.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/pasted_text.h"
#include "base/text.h"
#include "kernels/picture/tone.h"
#include "scene/numbers.h"

namespace gb {
namespace {

struct ShortForm {
  std::string_view option;
  std::string_view key;
};

constexpr std::array<ShortForm, 8> kShortForms{{{"--center", "view.center"},
                                                {"--span", "view.span"},
                                                {"--formula", "orbit.formula"},
                                                {"--samples", "sampling.samples"},
                                                {"--seed", "sampling.seed"},
                                                {"--size", "image.width"},
                                                {"--size", "image.height"},
                                                {"--iterations", "channel.0.max_iterations"}}};

// Three channels with limits such as 50,500,200 are usual, and so are two such as 500,100.
bool looksLikeThousands(std::span<const std::string_view> limits) {
  const auto hasDigits = [](std::string_view limit, std::size_t least, std::size_t most) {
    return limit.size() >= least && limit.size() <= most &&
           limit.find_first_not_of("0123456789") == std::string_view::npos;
  };
  return (limits.size() == 2 || limits.size() == 3) && hasDigits(limits[0], 1, 4 - limits.size()) &&
         hasDigits(limits[1], 3, 3) && hasDigits(limits.back(), 3, 3);
}

// As a sum, 1000-5000 would be below zero.
void refuseIterationRange(std::string_view limit) {
  const std::string plain = withPlainSigns(limit);
  for (const std::string_view between : {"-", "..", ":", " to "}) {
    const std::size_t place = plain.find(between);
    if (place == std::string::npos) continue;
    const std::string least(trim(plain.substr(0, place)));
    const std::string greatest(trim(plain.substr(place + between.size())));
    const auto isWhole = [](const std::string& text) {
      return !text.empty() && text.size() < 12 && text.find_first_not_of("0123456789") == std::string::npos;
    };
    if (isWhole(least) && isWhole(greatest) && parseWhole(least) <= parseWhole(greatest))
      throw InputError(
          fmt::format("for a range of escape times, write --iterations {} --set channel.0.min_iterations={}",
                      greatest, least));
  }
}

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
    std::ranges::for_each(limits, refuseIterationRange);
    if (limits.size() == 1) set(edit, "escape_time.max_iterations", limits[0]);
    if (limits.size() > 1 && limits.size() != channels.size()) channels.assign(limits.size(), Channel{});
    for (std::size_t index = 0; index < channels.size(); ++index) {
      set(edit, fmt::format("channel.{}.max_iterations", index), limits[index % limits.size()]);
    }
    if (looksLikeThousands(limits)) {
      draft.doubts["channel.0.max_iterations"] =
          fmt::format("{}: {} makes {} channels; for the one limit {}, leave out the comma", edit.option,
                      quote(edit.value), limits.size(), fmt::join(limits, ""));
    }
  }

  void apply(const SceneEdit& edit) {
    if (edit.option == "--set") {
      setKeyframe(edit);
    } else if (edit.option == "--size") {
      setSize(edit);
    } else if (edit.option == "--iterations") {
      setIterations(edit);
    } else if (edit.option == "--pixel-size") {
      pixelSize = edit.value;
    } else {
      set(edit, std::string(std::ranges::find(kShortForms, edit.option, &ShortForm::option)->key),
          edit.value);
    }
  }
};

}  // namespace

std::string optionFor(std::string_view key) {
  const auto found = std::ranges::find(kShortForms, key, &ShortForm::key);
  return found == kShortForms.end() ? "" : std::string(found->option);
}

bool applyEdits(SceneDraft& draft, std::span<const SceneEdit> edits) {
  EditApplier applier{draft};
  for (const SceneEdit& edit : edits) at({.file = edit.option}, [&] { applier.apply(edit); });
  if (const std::optional<std::string>& pixelSize = applier.pixelSize) {
    const Place option{.file = "--pixel-size"};
    const Decimal size = at(option, [&] { return parseDecimal(*pixelSize); });
    draft.set("view.span", size.times(draft.scene.image.shorterSide()).text(), option);
  }
  return applier.setsSamples;
}

}  // namespace gb
