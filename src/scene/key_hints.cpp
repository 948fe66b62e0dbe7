// Guesses which key an unknown word was meant to be.
#include "scene/keys.h"

#include <algorithm>
#include <array>

#include "base/text.h"
#include "scene/parameters.h"

namespace gb {
namespace {

struct OtherWords {
  std::string_view path;
  std::string_view words;
};

constexpr std::string_view kMagnifications = "zoom mag magnification";

constexpr std::array<OtherWords, 17> kOtherWords{{
    {"view.span", kMagnifications},
    {"view.span", "scale"},
    {"view.center", "centre position location"},
    {"view.rotation", "angle rotate"},
    {"orbit.escape_radius", "bailout bail_out escape"},
    {"orbit.formula", "power exponent degree function equation"},
    {"orbit.start", "julia z0"},
    {"channel.max_iterations", "iterations iter iters maxiter max_iter maxiterations limit"},
    {"channel.min_iterations", "miniter min_iter"},
    {"tone.palette", "colormap colourmap cmap map gradient colors colours"},
    {"tone.exposure", "brightness"},
    {"tone.glow", "bloom"},
    {"tone.haze", "fog"},
    {"image.transparent", "alpha transparency"},
    {"image.width", "size resolution"},
    {"sampling.samples", "points quality"},
    {"escape_time.supersample", "aa antialias antialiasing oversample"},
}};

std::string lastPartOf(std::string_view key) {
  std::string word = lowerCase(key.substr(key.rfind('.') + 1));
  std::ranges::replace(word, '-', '_');
  return word;
}

bool isAmong(std::string_view word, std::string_view list) {
  return std::ranges::count(words(list), word) > 0;
}

}  // namespace

std::string keyCalled(std::string_view word, std::size_t channel) {
  const std::string name = lastPartOf(word);
  // The spectrum has one too, which is wanted less often.
  if (name == "palette") return "tone.palette";
  for (const Parameter& parameter : parameters()) {
    if (lastPartOf(parameter.path) == name) return parameter.keyFor(channel);
  }
  const auto other =
      std::ranges::find_if(kOtherWords, [&](const OtherWords& row) { return isAmong(name, row.words); });
  return other == kOtherWords.end() ? "" : parameterAt(other->path).keyFor(channel);
}

std::string likelyKey(std::string_view key, std::size_t channel) {
  const std::string table(key.substr(0, key.rfind('.') + 1));
  std::vector<std::string> siblings;
  std::vector<std::string> names;
  for (const Parameter& parameter : parameters()) {
    const std::string known = parameter.keyFor(channel);
    names.push_back(lastPartOf(known));
    if (known.starts_with(table))
      siblings.push_back(known.substr(table.size(), known.find('.', table.size()) - table.size()));
  }
  siblings.erase(std::ranges::unique(siblings).begin(), siblings.end());
  const std::string name = lastPartOf(key);
  std::string called = keyCalled(name, channel);
  if (table == "escape_time." && called.ends_with("max_iterations")) return table + "max_iterations";
  const std::string sibling = likelyMeant(name, siblings);
  if (!sibling.empty() && (called.empty() || sibling == name)) return table + sibling;
  return called.empty() ? keyCalled(likelyMeant(name, names), channel) : called;
}

std::string noteOnWord(std::string_view word) {
  return isAmong(lastPartOf(word), kMagnifications) ? " It is 4 over the magnification." : "";
}

}  // namespace gb
