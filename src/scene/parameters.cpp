#include "scene/parameters.h"

#include <fmt/format.h>

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <type_traits>

#include "base/text.h"

namespace gb {
namespace {

template <class Value>
Field fieldOf(Value& value) {
  if constexpr (std::is_enum_v<Value>) {
    static_assert(sizeof value == 1);
    return Choice{reinterpret_cast<std::uint8_t*>(&value)};
  } else {
    return &value;
  }
}

#define GB_SCENE(member) [](Scene& scene, std::size_t) { return fieldOf(scene.member); }
#define GB_CHANNEL(member) \
  [](Scene& scene, std::size_t index) { return fieldOf(scene.channels.at(index).member); }

constexpr Range range(double least, double greatest) { return {least, greatest}; }
constexpr Range range(double least, double greatest, double usualLeast, double usualGreatest) {
  return {least, greatest, usualLeast, usualGreatest};
}
constexpr Range logRange(double least, double greatest, double usualLeast, double usualGreatest) {
  return {least, greatest, usualLeast, usualGreatest, true};
}

std::vector<std::string> oneOf(std::string_view choices) {
  const std::vector<std::string_view> names = words(choices);
  return {names.begin(), names.end()};
}

constexpr Range kNoRange;
constexpr Range kIterations = logRange(1, kMostIterations, 1, 1e6);
constexpr Range kSide = logRange(1, 65536, 16, 8192);
constexpr Range kAngle = range(-1e9, 1e9, -180, 180);
constexpr Range kPlane = range(-1e30, 1e30, -2, 2);

std::vector<Parameter> makeTable() {
  using enum Effect;
  return {
      {"format", GB_SCENE(format), kNone, "The version of the scene format.", range(1, kSceneFormat)},
      {"title", GB_SCENE(title), kNone, "A name for the picture."},
      {"mode", GB_SCENE(mode), kCounts,
       "Draw the orbits that escape, the orbits that stay, or each point's escape time.", kNoRange,
       oneOf("buddhabrot anti-buddhabrot escape-time")},

      {"orbit.formula", GB_SCENE(orbit.formula), kCounts,
       "The next z, from z, its conjugate w, c and the coefficients."},
      {"orbit.start", GB_SCENE(orbit.start), kCounts, "The first z, from c and the coefficients."},
      {"orbit.escape_radius", GB_SCENE(orbit.escapeRadius), kCounts,
       "An orbit ends at its first point further than this from 0.", logRange(1e-15, 1e150, 0.5, 100)},
      {"orbit.branch", GB_SCENE(orbit.branch), kCounts,
       "Which angle of its base a non-integer power takes: the one nearest to 0, to minus the exponent's imaginary part, or to the angle of c.",
       kNoRange, oneOf("principal exponent arg-c")},
      {"orbit.skip", GB_SCENE(orbit.skip), kCounts, "How many of each orbit's first points are not drawn.",
       range(0, 1e9, 0, 50)},
      {"orbit.converge", GB_SCENE(orbit.converge), kCounts,
       "An orbit also ends at its first step that is shorter than this, as Newton's method needs. 0 is never.",
       logRange(0, 1e15, 0, 0.1)},

      {"coefficients", GB_SCENE(coefficients), kCounts, "A complex value for each other name in the formula.",
       kPlane},

      {"view.center", GB_SCENE(view.center), kCounts, "The point in the middle of the picture.", kPlane},
      {"view.span", GB_SCENE(view.span), kCounts, "Plane units across the picture's shorter side.",
       logRange(0, 1e30, 1e-6, 20)},
      {"view.rotation", GB_SCENE(view.rotation), kCounts, "Degrees clockwise. 90 seats the Buddha upright.",
       kAngle},
      {"view.flip", GB_SCENE(view.flip), kCounts,
       "Mirrors the picture from top to bottom, after the rotation."},
      {"view.tilt.zr_cr", GB_SCENE(view.tilt.zrCr), kCounts,
       "Degrees from z's real axis towards c's real axis.", kAngle},
      {"view.tilt.zi_ci", GB_SCENE(view.tilt.ziCi), kCounts,
       "Degrees from z's imaginary axis towards c's imaginary axis.", kAngle},
      {"view.tilt.zr_ci", GB_SCENE(view.tilt.zrCi), kCounts,
       "Degrees from z's real axis towards c's imaginary axis.", kAngle},
      {"view.tilt.zi_cr", GB_SCENE(view.tilt.ziCr), kCounts,
       "Degrees from z's imaginary axis towards c's real axis.", kAngle},

      {"image.width", GB_SCENE(image.width), kCounts, "Pixels across.", kSide},
      {"image.height", GB_SCENE(image.height), kCounts, "Pixels down.", kSide},
      {"image.supersample", GB_SCENE(print.supersample), kCounts,
       "Densities are counted and coloured at N times the size, for smooth edges.", range(1, 4)},
      {"image.transparent", GB_SCENE(print.transparent), kNone,
       "A PNG gets an alpha channel in place of the background."},
      {"image.dpi", GB_SCENE(print.dpi), kNone,
       "Pixels to an inch of a print, for a PNG or JPEG. 0 writes none.", range(0, 65535, 0, 600)},

      {"sampling.method", GB_SCENE(sampling.method), kCounts,
       "Sample where the view's light comes from, evenly, or at random. The density is the same; the noise is not.",
       kNoRange, oneOf("adaptive uniform random")},
      {"sampling.region", GB_SCENE(sampling.region), kCounts,
       "Where c is drawn from: least real, least imaginary, greatest real and greatest imaginary part.",
       kPlane},
      {"sampling.samples", GB_SCENE(sampling.samples), kNone,
       "How many values of c are tried for each channel.",
       logRange(1, static_cast<double>(kMostSamples), 1e5, 1e11)},
      {"sampling.seed", GB_SCENE(sampling.seed), kCounts,
       "Another seed gives the same picture with other noise.",
       range(0, static_cast<double>(std::numeric_limits<std::int64_t>::max()), 0, 100)},
      {"sampling.precision", GB_SCENE(sampling.precision), kCounts,
       "The floating-point width. Auto uses double only where single would show.", kNoRange,
       oneOf("auto single double")},
      {"sampling.mirror", GB_SCENE(sampling.mirror), kCounts,
       "Count each orbit's mirror image too, where that is proven right. It lowers the noise."},

      {"channel.min_iterations", GB_CHANNEL(minIterations), kCounts,
       "Orbits that escape sooner than this are left out.", kIterations},
      {"channel.max_iterations", GB_CHANNEL(maxIterations), kCounts,
       "Orbits that last longer than this count as staying.", kIterations},
      {"channel.color", GB_CHANNEL(color), kColors,
       "The channel's tint. Unless set: white for a lone channel, else red, green, blue and other hues."},
      {"channel.gain", GB_CHANNEL(gain), kColors, "Multiplies the channel's colour.", range(0, 1e6, 0, 3)},
      {"channel.white_level", GB_CHANNEL(whiteLevel), kColors,
       "The density per unit area that is shown as white. 0 takes it from tone.white.",
       logRange(0, 1e30, 0, 100)},
      {"channel.counts_black", GB_CHANNEL(countsBlack), kColors,
       "For log-counts, if counts_white is set: the density per unit area that is shown as black.",
       logRange(0, 1e30, 0, 10)},
      {"channel.counts_white", GB_CHANNEL(countsWhite), kColors,
       "For log-counts: the density per unit area that is shown as white. 0 takes the channel's greatest.",
       logRange(0, 1e30, 0, 1000)},
      {"channel.coefficients", GB_CHANNEL(coefficients), kCounts,
       "Values that replace the scene's in this channel.", kPlane},

      {"spectrum.by", GB_SCENE(spectrum.by), kCounts,
       "Colour each point of the first channel by what its orbit does. The other channels are left out.",
       kNoRange, oneOf("none escape step progress origin speed direction turn")},
      {"spectrum.range", GB_SCENE(spectrum.range), kCounts,
       "The values that get the palette's first and last colour.", range(-1e6, 1e6, 0, 1)},
      {"spectrum.palette", GB_SCENE(spectrum.palette), kColors, "The colours of the spectrum's eight layers.",
       range(0, 1)},
      {"spectrum.balance", GB_SCENE(spectrum.balance), kColors,
       "Lifts faint layers towards an equal say in the hue.", range(0, 1)},

      {"tone.curve", GB_SCENE(tone.curve), kColors, "How density becomes brightness.", kNoRange,
       oneOf("linear power log log-counts equalize")},
      {"tone.gamma", GB_SCENE(tone.gamma), kColors, "For the power curve: higher lifts the faint parts.",
       logRange(1e-3, 1e3, 0.3, 5)},
      {"tone.strength", GB_SCENE(tone.strength), kColors, "For the log curve: higher lifts the faint parts.",
       logRange(1e-6, 1e30, 0.1, 1e4)},
      {"tone.counts", GB_SCENE(tone.counts), kColors,
       "For log-counts: the number of samples whose counts the logarithm is taken of.",
       logRange(1e-6, 1e30, 1e4, 1e10)},
      {"tone.white", GB_SCENE(tone.white), kColors,
       "The percentile of a channel's lit pixels that is shown as white. 100 is the brightest.",
       range(0, 100, 90, 100)},
      {"tone.black", GB_SCENE(tone.black), kColors, "The share of white below which all is black.",
       range(0, 0.999999, 0, 0.5)},
      {"tone.exposure", GB_SCENE(tone.exposure), kColors, "Stops: each one doubles the density.",
       range(-64, 64, -4, 4)},
      {"tone.denoise", GB_SCENE(tone.denoise), kColors,
       "How much of the noise is filtered out of pictures and videos. 1 aims at the least error.",
       range(0, 1)},
      {"tone.blend", GB_SCENE(tone.blend), kFinish,
       "Add the colours and clip them, add them as light that rolls off to white, or lay them on the background as ink.",
       kNoRange, oneOf("add light ink")},
      {"tone.saturation", GB_SCENE(tone.saturation), kFinish,
       "0 is grey, and 1 leaves the colours as they are.", range(0, 10, 0, 2)},
      {"tone.haze", GB_SCENE(tone.haze), kColors,
       "The percentile of a channel's pixels that is taken for black. It clears a zoom's fog.",
       range(0, 100, 0, 90)},
      {"tone.glow", GB_SCENE(tone.glow), kFinish, "The share of the light that is spread around.",
       range(0, 1)},
      {"tone.glow_radius", GB_SCENE(tone.glowRadius), kFinish,
       "How far it is spread, in shorter sides of the picture.", logRange(0, 10, 0.002, 0.2)},
      {"tone.background", GB_SCENE(tone.background), kFinish,
       "The colour where there is no light, or the paper under ink."},
      {"tone.dither", GB_SCENE(tone.dither), kFinish, "Breaks up the steps of eight bits in smooth shades."},
      {"tone.palette", GB_SCENE(tone.palette), kColors,
       "Colours in place of the channels' tints: a built-in name, a .map or .gpl file, or a list.",
       range(0, 1)},

      {"escape_time.max_iterations", GB_SCENE(escapeTime.maxIterations), kCounts,
       "Points that last longer than this are inside.", kIterations},
      {"escape_time.iterations_per_decade", GB_SCENE(escapeTime.iterationsPerDecade), kCounts,
       "Lets the limit follow the depth: each tenfold zoom from a span of 4 adds this many iterations.",
       range(0, kMostIterations, 0, 5000)},
      {"escape_time.coloring", GB_SCENE(escapeTime.coloring), kColors, "How an escape time becomes a colour.",
       kNoRange, oneOf("smooth bands binary ranges cycle index root")},
      {"escape_time.inside", GB_SCENE(escapeTime.inside), kColors, "The colour of points that stay."},
      {"escape_time.supersample", GB_SCENE(escapeTime.supersample), kCounts,
       "Each pixel averages the colours of N by N points.", range(1, 64, 1, 4)},
      {"escape_time.period", GB_SCENE(escapeTime.period), kColors,
       "For bands and cycle: the steps after which the palette repeats. For root: those that halve the brightness.",
       logRange(1, 1e9, 2, 4096)},
      {"escape_time.offset", GB_SCENE(escapeTime.offset), kColors,
       "For cycle and index: steps by which the palette is shifted. For root: degrees.",
       range(-1e9, 1e9, 0, 256)},
      {"escape_time.relief", GB_SCENE(escapeTime.relief), kColors,
       "How strongly the smooth value is lit as a landscape.", range(0, 10, 0, 2)},
      {"escape_time.light_angle", GB_SCENE(escapeTime.lightAngle), kColors,
       "Where that light comes from, in degrees anticlockwise of the right.", kAngle},
      {"escape_time.outline", GB_SCENE(escapeTime.outline), kColors,
       "Draws the set's edge this many pixels wide, in the inside colour.", range(0, 1000, 0, 6)},
      {"escape_time.stops", GB_SCENE(escapeTime.stops), kColors, "For ranges: colours at escape times.",
       logRange(0, 1e9, 0, 1e4)},

      {"animation.duration", GB_SCENE(animation.duration), kNone, "Seconds.", logRange(1e-3, 1e9, 1, 120)},
      {"animation.fps", GB_SCENE(animation.fps), kNone, "Frames a second.", range(1e-3, 1000, 1, 60)},
      {"animation.loop", GB_SCENE(animation.loop), kNone, "Join the last key smoothly to the first."},
      {"animation.shutter", GB_SCENE(animation.shutter), kNone, "Motion blur, as a share of a frame's time.",
       range(0, 1)},
      {"animation.sound", GB_SCENE(animation.sound), kNone,
       "A sound file on this computer, found from the scene's folder. Videos carry it, and pulses follow it."},
      {"animation.sound_start", GB_SCENE(animation.soundStart), kNone,
       "The second of the sound at which the animation begins.", range(0, 1e9, 0, 120)},
      {"animation.tempo", GB_SCENE(animation.tempo), kNone,
       "Beats a minute, for the timeline's marks. 0 finds the beats in the sound.", range(0, 1000, 40, 200)},
      {"animation.first_beat", GB_SCENE(animation.firstBeat), kNone,
       "With a tempo: a second of the sound at which there is a beat.", range(0, 1e9, 0, 2)},
      {"animation.track", GB_SCENE(animation.tracks), kNone,
       "Each moves one number or colour through its keys.", range(-1e9, 1e9)},
      {"animation.spin", GB_SCENE(animation.spins), kNone, "Each turns three numbers about an axis.",
       range(-1e9, 1e9)},
      {"animation.pulse", GB_SCENE(animation.pulses), kNone,
       "Each adds the loudness of a band of the sound to one number.", range(-1e30, 1e30)},
  };
}

template <class Value>
Value& valueAt(Value* field) {
  return *field;
}
std::uint8_t& valueAt(Choice field) { return *field.index; }

// Calls `use` with the parameter's value in each of two scenes.
template <class Use>
auto withValues(const Parameter& parameter, std::size_t channel, Scene& a, Scene& b, const Use& use) {
  return std::visit(
      [&](auto field) {
        return use(valueAt(field), valueAt(std::get<decltype(field)>(parameter.locate(b, channel))));
      },
      parameter.locate(a, channel));
}

// With a dot before it. Nothing for other kinds of field.
std::string differingCoefficient(const Field& a, const Field& b) {
  if (!std::holds_alternative<Coefficients*>(a)) return "";
  const Coefficients& left = *std::get<Coefficients*>(a);
  const auto [own, other] = std::ranges::mismatch(left, *std::get<Coefficients*>(b));
  const bool isOwn =
      own != left.end() && (other == std::get<Coefficients*>(b)->end() || own->first <= other->first);
  return "." + (isOwn ? own : other)->first;
}

}  // namespace

std::string_view Parameter::section() const {
  const std::size_t dot = path.find('.');
  return dot == std::string_view::npos ? "" : path.substr(0, dot);
}

std::string_view Parameter::name() const {
  return section().empty() ? path : path.substr(section().size() + 1);
}

std::string Parameter::keyFor(std::size_t channel) const {
  return perChannel() ? fmt::format("channel.{}.{}", channel, name()) : std::string(path);
}

std::span<const Parameter> parameters() {
  static const std::vector<Parameter> table = makeTable();
  return table;
}

const Parameter& parameterAt(std::string_view path) {
  const auto found = std::ranges::find(parameters(), path, &Parameter::path);
  if (found == parameters().end()) throw std::logic_error("no parameter " + std::string(path));
  return *found;
}

void copyValue(const Parameter& parameter, std::size_t channel, const Scene& from, Scene& to) {
  Scene source = from;
  source.channels.resize(std::max(source.channels.size(), channel + 1));
  withValues(parameter, channel, source, to, [](auto& given, auto& taken) { taken = given; });
}

std::optional<std::string> firstDifference(const Scene& a, const Scene& b, Effect effect) {
  if (a.channels.size() != b.channels.size()) return "channel";
  Scene left = a;
  Scene right = b;
  for (const Parameter& parameter : parameters()) {
    const std::size_t count = parameter.perChannel() ? a.channels.size() : 1;
    for (std::size_t channel = 0; parameter.effect == effect && channel < count; ++channel) {
      if (withValues(parameter, channel, left, right, std::equal_to{})) continue;
      return parameter.keyFor(channel) +
             differingCoefficient(parameter.locate(left, channel), parameter.locate(right, channel));
    }
  }
  return std::nullopt;
}

}  // namespace gb
