// The one table of a scene's parameters. Files, options, panels and the reference page all work from it.
#pragma once

#include <span>
#include <variant>

#include "scene/scene.h"

namespace gb {

// An enumeration's value, as an index into Parameter::choices.
struct Choice {
  std::uint8_t* index;
};

// A parameter's place in one scene. The alternative is its type.
using Field =
    std::variant<bool*, std::int64_t*, double*, Complex*, Decimal*, DecimalComplex*, std::string*, Formula*,
                 Choice, Color*, std::optional<Color>*, Region*, Interval*, Palette*, std::vector<Stop>*,
                 Coefficients*, std::vector<Track>*, std::vector<Spin>*, std::vector<Pulse>*>;

// What has to be done again when a parameter changes. The finish follows the colours of single points.
enum class Effect : std::uint8_t { kCounts, kColors, kFinish, kNone };

struct Range {
  double least = 0;
  double greatest = 0;
  // Where a slider ends. Typed values may go on to the limits above.
  double usualLeast = least;
  double usualGreatest = greatest;
  bool logarithmic = false;
};

struct Parameter {
  // Dotted. A channel's parameters are "channel.gain" here, and "channel.0.gain" in a key.
  std::string_view path;
  Field (*locate)(Scene& scene, std::size_t channel);
  Effect effect;
  std::string_view help;
  Range range{};
  std::vector<std::string> choices{};

  // The path up to its first dot, or nothing at the top level; and the rest.
  [[nodiscard]] std::string_view section() const;
  [[nodiscard]] std::string_view name() const;
  [[nodiscard]] std::string keyFor(std::size_t channel) const;
  [[nodiscard]] bool perChannel() const { return section() == "channel"; }
};

// In the order of a scene file.
std::span<const Parameter> parameters();
const Parameter& parameterAt(std::string_view path);

// Copies the parameter's value from one scene to another.
void copyValue(const Parameter& parameter, std::size_t channel, const Scene& from, Scene& to);

// The key of the first parameter with that effect in which two scenes differ.
std::optional<std::string> firstDifference(const Scene& a, const Scene& b, Effect effect);

}  // namespace gb
