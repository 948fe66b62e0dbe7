#include "scene_io/animation_input.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "scene/slot.h"

namespace gb {
namespace {

Slot readTarget(const toml::node& node) {
  const std::string target = textOf(node);
  try {
    return Slot(trim(target));
  } catch (const InputError& error) {
    throw InputError(fmt::format("target {}: {}", quote(target), error.problem()), lineOf(node));
  }
}

Keyframe readKeyframe(const toml::node& node, const Slot& slot, const Range& range) {
  const toml::table& table = tableOf(node, {"time", "value", "ease"});
  Keyframe key{realOf(requiredIn(table, "time"), range),
               slot.parse(complexTextOf(requiredIn(table, "value")))};
  if (const toml::node* ease = table.get("ease"))
    key.ease = static_cast<Ease>(parseChoice(textOf(*ease), kEaseNames));
  return key;
}

const toml::array& tripleOf(const toml::node& node, std::string_view example) {
  const toml::array& list = listOf(node, example);
  if (list.size() != 3)
    throw InputError(fmt::format("expected three entries, such as {}", example), lineOf(node));
  return list;
}

}  // namespace

Track readTrack(const toml::node& node, const Range& range) {
  const toml::table& table = tableOf(node, {"target", "keys"});
  const Slot slot = readTarget(requiredIn(table, "target"));
  Track track{slot.name(), {}};
  for (const toml::node& key : listOf(requiredIn(table, "keys"), "[{ time = 0, value = 0.3 }]"))
    track.keyframes.push_back(at(lineOf(key), [&] { return readKeyframe(key, slot, range); }));
  std::ranges::stable_sort(track.keyframes, {}, &Keyframe::time);
  validateKeyframes(track);
  return track;
}

Spin readSpin(const toml::node& node, const Range& range) {
  const toml::table& table = tableOf(node, {"targets", "axis", "turns"});
  Spin spin;
  std::ranges::transform(
      tripleOf(requiredIn(table, "targets"), R"(["coefficients.p", "coefficients.q", "coefficients.r"])"),
      spin.targets.begin(), [](const toml::node& target) { return readTarget(target).name(); });
  if (const toml::node* axis = table.get("axis")) {
    std::ranges::transform(tripleOf(*axis, "[0, 1, 0]"), spin.axis.begin(),
                           [&](const toml::node& part) { return realOf(part, range); });
  }
  if (const toml::node* turns = table.get("turns")) spin.turns = realOf(*turns, range);
  return spin;
}

Pulse readPulse(const toml::node& node, const Range& range) {
  const toml::table& table = tableOf(node, {"target", "band", "amount", "release"});
  Pulse pulse{readTarget(requiredIn(table, "target")).name()};
  if (const toml::node* band = table.get("band")) {
    const toml::array& ends = listOf(*band, "[30, 150]");
    if (ends.size() != 2) throw InputError("expected two frequencies, such as [30, 150]", lineOf(*band));
    pulse.band = {realOf(ends[0], {0, kHighestPitch}), realOf(ends[1], {0, kHighestPitch})};
  }
  if (const toml::node* amount = table.get("amount"))
    pulse.amount = parsePoint(complexTextOf(*amount), range).rounded();
  if (const toml::node* release = table.get("release"))
    pulse.release = at(lineOf(*release), [&] { return realOf(*release, {0, 1e9}); });
  return pulse;
}

}  // namespace gb
