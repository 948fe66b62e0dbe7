#include "advice/advice.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "advice/probe.h"
#include "base/stopwatch.h"
#include "base/watchdog.h"
#include "deep/depth.h"
#include "scene/numbers.h"
#include "scene/parameters.h"
#include "scene_io/scene_draft.h"
#include "scene_io/scene_text.h"

namespace gb {
namespace {

constexpr double kPatienceSeconds = 0.25;

using MaybeAdvice = std::optional<Advice>;

Setting settingOf(const Region& region) {
  return {"sampling.region", fmt::format("[{}, {}, {}, {}]", region.least.real(), region.least.imag(),
                                         region.greatest.real(), region.greatest.imag())};
}

// Within the key's limits.
Setting settingOf(const std::string& path, double value) {
  const Parameter& parameter = parameterAt(path);
  return {parameter.keyFor(0),
          fmt::format("{:.10g}", std::clamp(value, parameter.range.least, parameter.range.greatest))};
}

std::vector<Setting> inEachChannel(const Scene& scene, std::string_view path, const std::string& value) {
  std::vector<Setting> settings;
  settings.reserve(scene.channels.size());
  for (std::size_t channel = 0; channel < scene.channels.size(); ++channel)
    settings.push_back({parameterAt(path).keyFor(channel), value});
  return settings;
}

MaybeAdvice onPrecision(const Scene& scene) {
  const bool isSingle = scene.sampling.precision == Precision::kSingle;
  const double finest = numberStep(scene, std::numeric_limits<double>::epsilon());
  if (usesManyDigits(scene) ||
      pixelSize(scene) >= (isSingle ? numberStep(scene, std::numeric_limits<float>::epsilon()) : finest))
    return std::nullopt;
  const std::string cause =
      fmt::format("the pixels are finer than {} precision can tell apart", isSingle ? "single" : "double");
  Scene automatic = scene;
  automatic.sampling.precision = Precision::kAuto;
  if (pixelSize(scene) >= finest || usesManyDigits(automatic))
    return Advice{cause, {{"sampling.precision", "auto"}}, true};
  const double span = std::pow(10, std::ceil(std::log10(finest * scene.image.shorterSide())));
  return Advice{
      cause + (scene.mode == Mode::kEscapeTime ? ", and only polynomials in z or in w get more digits" : ""),
      {settingOf("view.span", span)},
      true};
}

MaybeAdvice onCloseness(const Scene& scene) {
  if (scene.mode == Mode::kEscapeTime || scene.view.span.rounded() >= kClosestTrueSpan) return std::nullopt;
  return Advice{"this view is too close for double precision to be sure of its densities",
                {settingOf("view.span", kClosestTrueSpan)},
                true};
}

// The closest view about the same centre that doubles show a picture in.
std::optional<Setting> widerSpanFor(Scene scene) {
  constexpr int kLeastTens = -11;
  for (int tens = kLeastTens; tens <= 1; ++tens) {
    Setting span{"view.span",
                 tens < -3 ? fmt::format("1e{}", tens) : fmt::format("{:g}", std::pow(10, tens))};
    if (scene.view.span >= parseReal(span.value)) continue;
    scene.view.span = parseReal(span.value);
    // The set's edge is nearer than doubles can tell.
    if (tens == kLeastTens && Probe(scene).seesAPicture()) break;
    if (Probe(scene).seesContrast()) return span;
  }
  return std::nullopt;
}

// Trying fixes in many digits would take too long, so the centre's orbit decides, if it can in a moment.
Advice onDeepFlatness(const Scene& scene) {
  constexpr std::int64_t kLongestTrial = 100'000;
  const std::int64_t limit = iterationLimit(scene);
  const Watchdog patience([stopwatch = Stopwatch()] { return stopwatch.seconds() > kPatienceSeconds; });
  const std::int64_t time =
      escapeInManyDigits(scene, scene.view.center, kLongestTrial, patience.token()).time;
  const bool isUnknown = time == 0 && (patience.token().stop_requested() || limit > kLongestTrial);
  if (const std::optional<Setting> span = time <= limit ? widerSpanFor(scene) : std::nullopt;
      span && (time != 0 || !isUnknown))
    return {time == 0 ? "no point in view escapes" : "all points in view escape alike", {*span}};
  if (time != 0 && time <= limit)
    return {"all points in view escape alike", {{"view.span", scene.view.span.times(1e3).text()}}};
  return {isUnknown ? "no point in view escapes within the limit, or all escape alike"
                    : "no point in view escapes within the limit",
          {settingOf("escape_time.max_iterations", static_cast<double>(std::max(10 * limit, 2 * time)))}};
}

MaybeAdvice onRegion(const Scene& scene, const Probe& probe) {
  const auto& [least, greatest] = scene.sampling.region;
  // A smaller region than the usual one is a crop that somebody chose.
  const bool isCrop =
      std::min({-least.real(), -least.imag(), greatest.real(), greatest.imag()}) < Region{}.greatest.real();
  if (scene.mode == Mode::kEscapeTime || isCrop || scene.orbit.converge > 0) return std::nullopt;
  if ((scene.sampling.region != Region{} && probe.outgrowsPowers()) || !probe.longOrbitsReachTheEdge())
    return std::nullopt;
  const std::optional<Region> region = probe.fittingRegion();
  if (!region) return std::nullopt;
  const Region wider{
      {std::min(least.real(), region->least.real()), std::min(least.imag(), region->least.imag())},
      {std::max(greatest.real(), region->greatest.real()),
       std::max(greatest.imag(), region->greatest.imag())}};
  return Advice{"long orbits reach the edge of sampling.region, so the set is cut off",
                {settingOf(wider)},
                false,
                true};
}

MaybeAdvice onFormula(const Probe& probe) {
  const auto startingFrom = [](std::string cause, std::string start) {
    return Advice{.cause = std::move(cause), .fix = {{"orbit.start", std::move(start)}}, .suitsAFit = true};
  };
  if (!probe.usesC())
    return startingFrom("nothing uses c, so all orbits are the same. Starting from c gives a Julia set", "c");
  if (const std::optional<Complex> start = probe.fixedStart())
    return startingFrom(
        formatComplex(*start) + " is a fixed point of the formula, so no orbit leaves its start",
        probe.betterStart());
  if (probe.firstStepIsUndefined())
    return startingFrom("the formula has no finite value at the start, so all orbits end at once",
                        probe.betterStart());
  return std::nullopt;
}

// In escape-time mode.
MaybeAdvice onEndings(const Scene& scene, const Probe& probe) {
  const bool isUsual = scene.orbit.formula == Orbit{}.formula && scene.orbit.start == Orbit{}.start;
  if (scene.mode != Mode::kEscapeTime || scene.orbit.converge > 0 || isUsual || isDeep(scene))
    return std::nullopt;
  if (probe.orbitsSettle()) {
    Advice advice{.cause = "most orbits come to rest and never escape, so they count as inside",
                  .fix = {{"orbit.converge", "1e-6"},
                          settingOf("orbit.escape_radius", std::max(1e6, scene.orbit.escapeRadius))},
                  .suitsAFit = true};
    // They converge in a few steps, which are all dark on the way to the limit.
    if (scene.escapeTime.coloring == Coloring::kSmooth)
      advice.fix.push_back({"escape_time.coloring", "cycle"});
    return advice;
  }
  constexpr double kUsualForExp = 50;
  if (scene.orbit.escapeRadius >= kUsualForExp && probe.outgrowsPowers()) return std::nullopt;
  const std::optional<double> radius = probe.radiusThatHoldsTheSet();
  if (!radius) return std::nullopt;
  return Advice{"the escape radius ends orbits that would stay, so the set is cut off",
                {settingOf("orbit.escape_radius", probe.outgrowsPowers() ? kUsualForExp : *radius)}};
}

MaybeAdvice onFirstPoints(const Scene& scene, const Probe& probe) {
  const Tone& tone = scene.tone;
  // The box is part of the classic recipe's look.
  const bool liftsFaintLight =
      tone.curve != Curve::kLinear && tone.curve != Curve::kLogCounts && tone.black == 0 && tone.haze == 0;
  if (scene.mode != Mode::kBuddhabrot || scene.orbit.skip > 0 || !liftsFaintLight ||
      std::ranges::count(scene.channels, 1, &Channel::minIterations) == 0 || !probe.seesTheRegionsEdge())
    return std::nullopt;
  return Advice{"the box behind the figure is the sampled square, which each orbit's first point draws",
                {{"orbit.skip", "1"}}};
}

// Those that leave nothing to see, whatever is traced.
MaybeAdvice onTints(const Scene& scene) {
  const auto [red, green, blue] = scene.tone.background;
  if (scene.tone.blend == Blending::kInk && std::max({red, green, blue}) < 8)
    return Advice{"ink darkens the background, which is black", {{"tone.background", "white"}}};
  if (scene.tone.blend != Blending::kInk && std::min({red, green, blue}) > 247)
    return Advice{"light does not show on a white background", {{"tone.blend", "ink"}}};
  if (hasSpectrum(scene)) return std::nullopt;
  const std::vector<Color>& colors = scene.tone.palette.colors;
  if (!colors.empty() && std::ranges::count(colors, colors.front()) == std::ssize(colors))
    return Advice{"the palette has only one colour", {{"tone.palette", "hot"}}};
  if (scene.mode == Mode::kEscapeTime || !colors.empty()) return std::nullopt;
  const auto isDark = [](const Channel& channel) { return channel.gain < 0.01 || channel.color == Color{}; };
  if (!std::ranges::all_of(scene.channels, isDark)) return std::nullopt;
  if (scene.channels.front().gain < 0.01) return Advice{"no channel has any gain", {{"channel.0.gain", "1"}}};
  return Advice{"no channel has a colour", {{"channel.0.color", "white"}}};
}

MaybeAdvice onTone(const Scene& scene) {
  const bool isEscapeTime = scene.mode == Mode::kEscapeTime;
  if (isEscapeTime && scene.escapeTime.coloring != Coloring::kSmooth)
    return Advice{"this colouring gives all the escape times in view one colour",
                  {{"escape_time.coloring", "smooth"}}};
  for (const auto& [path, value] : {std::pair("channel.white_level", &Channel::whiteLevel),
                                    std::pair("channel.counts_white", &Channel::countsWhite)}) {
    if (!isEscapeTime && std::ranges::count(scene.channels, 0.0, value) < std::ssize(scene.channels))
      return Advice{"the fixed white level is far from the densities", inEachChannel(scene, path, "0")};
  }
  for (const char* path : {"tone.exposure", "tone.black", "tone.haze", "tone.gamma", "tone.white"}) {
    const std::string usual = formatValue(Scene{}, parameterAt(path), 0);
    if (formatValue(scene, parameterAt(path), 0) != usual)
      return Advice{"the tone settings give all pixels one colour", {{path, usual}}};
  }
  return std::nullopt;
}

// From the likeliest. Each is to be tried.
std::vector<Advice> guessesFor(const Scene& scene, const Probe& probe) {
  std::vector<Advice> guesses;
  std::string inView = "no orbit passes through the view";
  if (scene.mode == Mode::kEscapeTime) {
    const auto limit = static_cast<double>(scene.escapeTime.maxIterations);
    inView = probe.middleEscapes() ? "all points in view escape alike" : "no point in view escapes";
    for (const double factor : {10, 100})
      guesses.push_back(
          {inView + " within the limit", {settingOf("escape_time.max_iterations", factor * limit)}});
    if (const std::optional<Setting> span = widerSpanFor(scene)) guesses.push_back({inView, {*span}});
  } else {
    guesses.push_back({"all points of the orbits are skipped", {{"orbit.skip", "0"}}});
    guesses.push_back(
        {"no orbit was found that is long enough", inEachChannel(scene, "channel.min_iterations", "1")});
    if (const std::optional<Region> region = probe.fittingRegion())
      guesses.push_back({"sampling.region misses the edge of the set", {settingOf(*region)}});
  }
  const double wholeSpan = View{}.span.rounded();
  if (scene.view.span > wholeSpan)
    guesses.push_back({"the set is too small to see", {settingOf("view.span", wholeSpan)}});
  guesses.push_back({"the escape radius ends all orbits alike",
                     {settingOf("orbit.escape_radius", std::max(2.0, 10 * scene.orbit.escapeRadius))}});
  if (scene.view.span < wholeSpan)
    guesses.push_back(
        {inView, {settingOf("view.span", std::min(wholeSpan, 100 * scene.view.span.rounded()))}});
  for (const double span : {4, 40, 400})
    guesses.push_back({inView, {{"view.center", "0"}, settingOf("view.span", span)}});
  guesses.push_back({"all orbits from this start are alike", {{"orbit.start", "c"}}});
  return guesses;
}

Advice onFlatness(const Scene& scene, const Probe& probe, Sight sight) {
  if (const MaybeAdvice advice = sight == Sight::kFlat ? onFormula(probe) : std::nullopt) return *advice;
  if (const MaybeAdvice advice = onTints(scene)) return *advice;
  if (const MaybeAdvice advice = onEndings(scene, probe)) return *advice;
  const bool isPerturbed = usesManyDigits(scene);
  if (isPerturbed && sight == Sight::kFlat) return onDeepFlatness(scene);
  const bool seesAPicture = isPerturbed || probe.seesAPicture();
  if (const MaybeAdvice advice = seesAPicture ? std::nullopt : onRegion(scene, probe)) return *advice;
  if (const MaybeAdvice advice = seesAPicture || sight == Sight::kFlatColors ? onTone(scene) : std::nullopt)
    return *advice;
  // So few miss faint light, as the probe does.
  constexpr std::int64_t kFewSamples = 500'000;
  const bool hasFew = scene.mode != Mode::kEscapeTime && scene.sampling.samples < kFewSamples;
  const char* otherCause = hasFew ? ", or there were too few samples" : "";
  for (const Advice& guess : seesAPicture ? std::vector<Advice>{} : guessesFor(scene, probe)) {
    Scene fixed = scene;
    guess.applyTo(fixed);
    if (Probe(fixed).seesAPicture()) return {guess.cause + otherCause, guess.fix};
  }
  if (sight == Sight::kFlatColors || (seesAPicture && scene.mode == Mode::kEscapeTime))
    return {"the tone curve gives all pixels one colour", {{"tone.curve", "equalize"}}};
  if (!seesAPicture)
    return {"the orbits of this formula are all alike", {{"orbit.formula", Orbit{}.formula.text()}}};
  return {"there were too few samples",
          {settingOf("sampling.samples", std::max(1e6, 10 * static_cast<double>(scene.sampling.samples)))}};
}

Advice explainingFlatness(const Scene& scene, Advice advice) {
  advice.cause =
      (scene.mode == Mode::kEscapeTime ? "the picture is flat: " : "the picture is blank: ") + advice.cause;
  return advice;
}

}  // namespace

std::string Advice::describeFix() const {
  std::vector<std::string> parts;
  parts.reserve(fix.size());
  for (const auto& [key, value] : fix) {
    const bool isText =
        key == "orbit.start" || key == "orbit.formula" || (value.front() >= 'a' && value.front() <= 'z');
    parts.push_back(fmt::format("{0} = {1}{2}{1}", key, isText ? "\"" : "", value));
  }
  return fmt::format("{}", fmt::join(parts, " and "));
}

std::string Advice::text() const {
  return cause + ". Try " + describeFix() + (suitsAFit ? ", or --fit" : "");
}

void Advice::applyTo(Scene& scene) const {
  SceneDraft draft{scene};
  for (const auto& [key, value] : fix) draft.set(key, value, {});
  scene = std::move(draft.scene);
}

std::optional<Advice> adviseOnFormula(const Scene& scene) {
  // The probe follows only the first channel.
  if (!std::ranges::all_of(scene.channels, &Coefficients::empty, &Channel::coefficients)) return std::nullopt;
  const MaybeAdvice advice = onFormula(Probe(scene));
  return advice ? MaybeAdvice(explainingFlatness(scene, *advice)) : std::nullopt;
}

std::optional<Advice> adviseOn(const Scene& scene, Sight sight) {
  if (MaybeAdvice advice = onPrecision(scene)) return advice;
  if (MaybeAdvice advice = onCloseness(scene)) return advice;
  const Probe probe(scene);
  if (sight == Sight::kPicture) {
    for (const auto on : {onRegion, onEndings, onFirstPoints}) {
      if (MaybeAdvice advice = on(scene, probe)) return advice;
    }
    return std::nullopt;
  }
  return explainingFlatness(scene, onFlatness(scene, probe, sight));
}

}  // namespace gb
