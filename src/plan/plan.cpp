#include "plan/plan.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <random>
#include <set>

#include "base/error.h"
#include "scene/numbers.h"

namespace gb {
namespace {

constexpr std::size_t kMostCellsInAll = std::size_t{1} << 19U;

// An escape-time pixel shows one orbit, and past this many steps, single precision gets some of them wrong.
constexpr std::int64_t kLongestSingleEscape = 32;

using Group = std::vector<std::size_t>;

// Channels share a trace if the coefficients that the formula uses are equal. In anti mode the limit decides
// which orbits count, so it must be equal too.
std::vector<Group> groupChannels(std::span<const Scene> moments) {
  const Scene& scene = moments.front();
  std::vector<std::string> used = scene.orbit.formula.names();
  std::ranges::copy(scene.orbit.start.names(), std::back_inserter(used));
  const auto shareATrace = [&](std::size_t a, std::size_t b) {
    const auto areEqualAt = [&](const Scene& moment) {
      const Coefficients first = channelCoefficients(moment, a);
      const Coefficients second = channelCoefficients(moment, b);
      return std::ranges::all_of(used, [&](const std::string& name) {
        // A name such as e needs no value.
        return first.contains(name) == second.contains(name) &&
               (!first.contains(name) || first.at(name) == second.at(name));
      });
    };
    return std::ranges::all_of(moments, areEqualAt) &&
           (scene.mode == Mode::kBuddhabrot ||
            scene.channels[a].maxIterations == scene.channels[b].maxIterations);
  };
  std::vector<Group> groups;
  for (std::size_t channel = 0; channel < tracedChannels(scene); ++channel) {
    const auto found =
        std::ranges::find_if(groups, [&](const Group& group) { return shareATrace(group.front(), channel); });
    (found == groups.end() ? groups.emplace_back() : *found).push_back(channel);
  }
  return groups;
}

struct Bands {
  Counting counting{};
  std::size_t planes = 0;
  std::vector<PlaneSet> channelPlanes;
  int firstStepAfterGap = 0;
};

// Cuts the escape times at the channels' limits. Each set of channels that takes a band gets one plane, so
// that a point is added once however the channels overlap.
Bands cutBands(const Scene& scene, const Group& group) {
  const bool anti = scene.mode == Mode::kAntiBuddhabrot;
  std::set<std::int64_t> ends;
  for (const std::size_t index : group) {
    ends.insert(scene.channels[index].maxIterations);
    if (!anti && scene.channels[index].minIterations > 1)
      ends.insert(scene.channels[index].minIterations - 1);
  }
  static_assert(kMaxBands <= kBandBits);
  check(ends.size() <= kMaxBands + 1, "the bands fit their field of an orbit's tag");
  Bands bands{.channelPlanes = std::vector<PlaneSet>(group.size())};
  std::vector<std::vector<bool>> takersOfPlane;
  Band* band = std::begin(bands.counting.bands);
  for (const std::int64_t end : ends) {
    std::vector<bool> takers;
    for (const std::size_t index : group) {
      takers.push_back(
          anti || (scene.channels[index].minIterations <= end && end <= scene.channels[index].maxIterations));
    }
    const auto plane =
        static_cast<std::size_t>(std::ranges::find(takersOfPlane, takers) - takersOfPlane.begin());
    const bool taken = std::ranges::count(takers, true) > 0;
    if (taken && plane == takersOfPlane.size()) takersOfPlane.push_back(takers);
    for (std::size_t member = 0; member < group.size(); ++member)
      bands.channelPlanes[member] |= takers[member] ? 1U << plane : 0;
    if (!taken) bands.firstStepAfterGap = static_cast<int>(end) + 1;
    *band++ = {static_cast<int>(end), taken ? static_cast<int>(plane) : -1};
  }
  bands.planes = takersOfPlane.size();
  check(bands.planes <= kMaxPlanes, "the planes fit their tables");
  bands.counting.limit = static_cast<int>(*ends.rbegin());
  bands.counting.skip = static_cast<int>(scene.orbit.skip);
  bands.counting.anti = anti ? 1 : 0;
  return bands;
}

SpectrumScale spectrumScaleOf(const Scene& scene) {
  static_assert(static_cast<int>(SpectrumBy::kEscape) == kByEscape &&
                static_cast<int>(SpectrumBy::kTurn) == kByTurn);
  const int by = hasSpectrum(scene) ? static_cast<int>(scene.spectrum.by) : kByNothing;
  // The measures at which the value is 0 and 1.
  const Channel& channel = scene.channels.front();
  const double zero = by == kByEscape ? std::log(static_cast<double>(channel.minIterations)) : 0;
  double one = std::numbers::pi;
  if (by == kByEscape || by == kByStep) one = std::log(static_cast<double>(channel.maxIterations));
  if (by == kByProgress) one = 1;
  if (by == kBySpeed) one = scene.orbit.escapeRadius;
  const double perMeasure = one > zero ? 1 / (one - zero) : 0;
  const auto [low, high] = scene.spectrum.range;
  const double perValue = (kSpectrumLayers - 1) / (high - low);
  const auto bounded = [](double x) { return static_cast<float>(std::clamp(x, -1e30, 1e30)); };
  return {by, bounded(perMeasure * perValue), bounded(-(zero * perMeasure + low) * perValue), 0};
}

bool regionNeedsDouble(const Region& region) {
  constexpr double kLeastShareOfItsPlace = 1e-2;
  const Complex size = region.greatest - region.least;
  return std::min(size.real(), size.imag()) < kLeastShareOfItsPlace * std::abs(region.least) ||
         std::abs(size) > 1e15 || std::abs(size) < 1e-15;
}

// With the reason.
std::pair<Width, const char*> chooseWidth(const Scene& scene, const OrbitPlan& orbit, int limit,
                                          Policy policy) {
  constexpr int kLongestSingleWalk = 65'536;
  if (policy == Policy::kWalkers && limit > kLongestSingleWalk)
    return {Width::kDouble, "walkers count their steps in it"};
  if (scene.mode == Mode::kAntiBuddhabrot && hasSpectrum(scene))
    return {Width::kDouble, "the moves of an orbit that settles are too small for single"};
  if (scene.sampling.precision != Precision::kAuto)
    return {scene.sampling.precision == Precision::kSingle ? Width::kSingle : Width::kDouble,
            "the scene asks for it"};
  if (pixelsNeedDouble(scene) || regionNeedsDouble(scene.sampling.region))
    return {Width::kDouble, "the view or the region is too fine for single"};
  if (!orbit.fitsSingle()) return {Width::kDouble, "the formula's numbers do not fit single"};
  if (limit <= kPromotionStep) return {Width::kSingle, "it is enough"};
  // A false cycle early in an orbit that stays would be drawn for all the rest of it.
  return {
      scene.mode == Mode::kAntiBuddhabrot || policy == Policy::kWalkers ? Width::kDouble : Width::kPromoted,
      "long orbits close into false cycles in single"};
}

Policy choosePolicy(std::span<const Scene> moments, const TraceOptions& options) {
  const Method method = moments.front().sampling.method;
  if (method != Method::kAdaptive) return method == Method::kRandom ? Policy::kRandom : Policy::kUniform;
  const auto isClose = [&](const Scene& moment) { return isCloseView(moment, options.preview.has_value()); };
  if (std::ranges::any_of(moments, isClose)) return Policy::kWalkers;
  return options.preview ? Policy::kCellPreview : Policy::kCells;
}

Halves halvesOf(Policy policy, const ViewPlan& view) {
  if (policy == Policy::kWalkers) return Halves::kIndependent;
  return policy == Policy::kRandom || view.watchesDistance() ? Halves::kInterleaved
                                                             : Halves::kInterleavedAndSmooth;
}

bool hasSymmetricOrbits(const Scene& scene, const OrbitPlan& orbit) {
  const Region& region = scene.sampling.region;
  return scene.sampling.mirror && orbit.symmetric && region.least.imag() == -region.greatest.imag();
}

// The moments share a film and a sampler, so they mirror and fold only if all do so alike. Walkers
// gain from the mirror only where the film is folded.
std::vector<ViewPlan> planViews(std::span<const Scene> moments, const std::vector<OrbitPlan>& orbits,
                                Policy policy) {
  const auto viewsWith = [&](bool symmetricOrbits, bool mayFold) {
    std::vector<ViewPlan> views;
    for (const Scene& moment : moments) views.emplace_back(moment, symmetricOrbits, mayFold);
    return views;
  };
  const auto isSymmetric = [&](const OrbitPlan& orbit) { return hasSymmetricOrbits(moments.front(), orbit); };
  const std::vector<ViewPlan> own = viewsWith(std::ranges::all_of(orbits, isSymmetric), true);
  const bool folds = own.front().fold() != Fold::kNone &&
                     std::ranges::count(own, own.front().fold(), &ViewPlan::fold) == std::ssize(own);
  return viewsWith(policy == Policy::kWalkers ? folds : std::ranges::all_of(own, &ViewPlan::mirrors), folds);
}

// One plan for each moment.
std::vector<TracePlan> planTrace(std::span<const Scene> moments, const Group& group, std::size_t traceCount,
                                 FastPaths fastPaths, const TraceOptions& options) {
  const Scene& scene = moments.front();
  const Policy policy = choosePolicy(moments, options);
  // A polynomial's slope is worked out from a linear start.
  if (policy == Policy::kWalkers) fastPaths = std::min(fastPaths, FastPaths::kLinearStart);
  Bands bands = cutBands(scene, group);
  std::vector<OrbitPlan> orbits;
  std::vector<std::pair<Width, const char*>> widths;
  for (const Scene& moment : moments) {
    orbits.emplace_back(moment.orbit, channelCoefficients(moment, group.front()), fastPaths);
    widths.push_back(chooseWidth(moment, orbits.back(), bands.counting.limit, policy));
  }
  const auto [width, whyWidth] = std::ranges::max(widths, {}, &std::pair<Width, const char*>::first);
  const std::vector<ViewPlan> views = planViews(moments, orbits, policy);
  const ViewPlan& view = views.front();
  Region sampled = scene.sampling.region;
  if (view.mirrors() && policy != Policy::kWalkers) sampled.least.imag(0);
  bands.counting.promotes = width == Width::kPromoted ? 1 : 0;

  const Complex size = sampled.greatest - sampled.least;
  const SamplerSetup sampler{
      .policy = policy,
      .seed = static_cast<std::uint64_t>(scene.sampling.seed),
      .stream = options.stream,
      .regionAspect = size.real() / size.imag(),
      .mostHalvings = width == Width::kDouble ? 31 : 22,
      .watchesDistance = view.watchesDistance(),
      .drawsCycles = bands.counting.anti != 0,
      .blurs = moments.size() > 1,
      .largeRounds = options.largeRounds.value_or(false),
      .countsAdds = options.countsAdds,
      .previewSamples = options.preview ? options.preview->samples : 0,
      .wholeSpan = wholeSpanOf(scene),
      .mostCells = kMostCellsInAll / std::max<std::size_t>(2, traceCount),
      .pixels = scene.image.columns() * scene.image.rows(),
      .distinctHits = static_cast<float>(scene.image.shorterSide() / 2),
      .firstStepAfterGap = bands.firstStepAfterGap,
      .shortestOrbit = bands.counting.bands[0].plane < 0 ? bands.counting.bands[0].end + 1 : 1,
      .longestOrbit = bands.counting.limit,
      .channelPlanes = bands.channelPlanes};
  std::vector<TracePlan> plans;
  for (std::size_t moment = 0; moment < moments.size(); ++moment) {
    bands.counting.mandelbrot = orbits[moment].mandelbrot ? 1 : 0;
    plans.push_back({std::move(orbits[moment]),
                     views[moment],
                     sampled,
                     width,
                     whyWidth,
                     bands.counting,
                     sampler,
                     {.image = scene.image,
                      .fold = view.fold(),
                      .planes = hasSpectrum(scene) ? kSpectrumLayers : bands.planes,
                      .halves = halvesOf(policy, view),
                      .isSpectrum = hasSpectrum(scene)},
                     spectrumScaleOf(moments[moment])});
  }
  return plans;
}

}  // namespace

Plan::Plan(const Scene& scene, FastPaths fastPaths, const TraceOptions& options) {
  const std::span<const Scene> scenes = options.moments.empty() ? std::span(&scene, 1) : options.moments;
  const std::vector<Group> groups = groupChannels(scenes);
  film.channels.resize(scene.channels.size());
  for (const Group& group : groups) {
    const TracePlan& first =
        moments.emplace_back(planTrace(scenes, group, groups.size(), fastPaths, options)).front();
    film.histograms.push_back(first.shape);
    for (std::size_t member = 0; member < group.size(); ++member)
      film.channels[group[member]] = {moments.size() - 1, first.sampler.channelPlanes[member]};
  }
  if (hasSpectrum(scene)) film.channels = spectrumSources();
  film.sizeHalfBuffers();
  for (std::size_t index = 0; index < moments.size(); ++index) {
    for (TracePlan& moment : moments[index]) moment.shape = film.histograms[index];
    if (index < options.priors.size()) moments[index].front().sampler.prior = options.priors[index];
    traces.push_back(moments[index].front());
  }
  if (options.moments.empty()) moments.clear();
}

std::string Plan::describe() const {
  constexpr std::array kPolicies{"random samples, as asked", "a uniform grid of cells, as asked",
                                 "cells that follow the light, since the view is wide",
                                 "the last preview's cells", "walkers, since the view is close"};
  constexpr std::array kWidths{"single precision", "single and then double precision", "double precision"};
  constexpr std::array kPaths{"as z^2 + c", "as a polynomial", "as a program", "",
                              "as a polynomial with folds"};
  std::string text =
      fmt::format("film: {}, in {} trace(s) for {} layer(s)",
                  describeBytes(static_cast<double>(film.bytes())), traces.size(), film.channels.size());
  for (const TracePlan& trace : traces) {
    text += fmt::format("\ntrace: {}; {}, since {}; the formula runs {}; {}",
                        kPolicies.at(static_cast<std::size_t>(trace.sampler.policy)),
                        kWidths.at(static_cast<std::size_t>(trace.width)), trace.whyWidth,
                        kPaths.at(static_cast<std::size_t>(trace.orbit.folding ? kFolded : trace.orbit.path)),
                        trace.view.mirrors() ? "mirrored, since the orbits are symmetric" : "not mirrored");
  }
  return text;
}

bool isMirrored(const Scene& scene, std::size_t channel) {
  const OrbitPlan orbit(scene.orbit, channelCoefficients(scene, channel), FastPaths::kAll);
  return ViewPlan(scene, hasSymmetricOrbits(scene, orbit), true).mirrors();
}

EscapePlan::EscapePlan(const Scene& scene, const EscapeRows& rows, FastPaths fastPaths)
    : orbit(scene.orbit, scene.coefficients, fastPaths),
      center(scene.view.center.rounded()),
      perColumn(pixelSize(scene) * turnBy(scene.view.rotation)),
      centerSpot(static_cast<double>(scene.image.width) / 2 - rows.across,
                 static_cast<double>(scene.image.height) / 2 - rows.down),
      limit(static_cast<int>(iterationLimit(scene))),
      wide(scene.sampling.precision == Precision::kAuto
               ? limit > kLongestSingleEscape || pixelsNeedDouble(scene) || !orbit.fitsSingle()
               : scene.sampling.precision == Precision::kDouble),
      flips(scene.view.flip) {}

std::array<std::uint32_t, 2> SamplerSetup::keyOf(std::uint64_t number) const {
  std::array<std::uint32_t, 2> key{};
  std::seed_seq{seed & 0xffffffffU, seed >> 32U, stream, number}.generate(key.begin(), key.end());
  return key;
}

}  // namespace gb
