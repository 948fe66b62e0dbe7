#include "fit/fit.h"

#include "advice/landmarks.h"
#include "animation/stills.h"
#include "backend/cpu/cpu_backend.h"
#include "base/explain.h"
#include "fit/camera_path.h"
#include "fit/outline.h"
#include "fit/subject.h"

namespace gb {
namespace {

// Of each channel that has coefficients of its own.
std::vector<Outline> outlinesOf(const Scene& still, unsigned threads) {
  std::vector<Outline> outlines;
  std::vector<Coefficients> seen;
  for (std::size_t channel = 0; channel < (still.mode == Mode::kEscapeTime ? 1 : tracedChannels(still));
       ++channel) {
    Scene alone = still;
    alone.channels = {still.channels[channel]};
    if (std::ranges::count(seen, leadingCoefficients(alone)) > 0) continue;
    seen.push_back(leadingCoefficients(alone));
    if (std::optional<Outline> outline = outlineOf(alone, threads)) outlines.push_back(std::move(*outline));
  }
  return outlines;
}

bool stepUsesC(const Scene& still) {
  return contains(bindOrbit(still.orbit, leadingCoefficients(still)).step, Op::kC);
}

// The scene's own if that gives a solid set. Otherwise the first that does, or the first that gives dust.
std::optional<Formula> startFor(Scene still, unsigned threads) {
  constexpr double kLeastSolidShare = 0.004;
  constexpr std::size_t kMostCritical = 3;
  std::vector<std::string> starts{still.orbit.start.text()};
  if (stepUsesC(still)) {
    for (const std::string& critical : criticalStarts(SingleOrbit(still))) {
      if (starts.size() <= kMostCritical) starts.push_back(critical);
    }
    starts.insert(starts.end(), {"0", "c", "1"});
  } else {
    starts.emplace_back("c");
  }
  std::optional<Formula> ofDust;
  for (auto start = starts.begin(); start != starts.end(); ++start) {
    if (std::find(starts.begin(), start, *start) != start) continue;
    still.orbit.start = *start;
    const std::optional<Outline> outline = outlineOf(still, threads);
    if (outline && (outline->solidShare > kLeastSolidShare || outline->converges)) return still.orbit.start;
    if (outline && !ofDust) ofDust = still.orbit.start;
  }
  return ofDust;
}

[[noreturn]] void refuseToFit(const Scene& still) {
  const SingleOrbit orbit(still);
  std::string why = "its orbits are all alike, from every start and at every scale that was tried";
  if (!usesOrbit(bindOrbit(still.orbit, leadingCoefficients(still)).step)) {
    why = "it uses neither z nor w, so no orbit moves after its first step";
  } else if (!std::isfinite(std::abs(orbit.pointAfter({0.3, 0.2}, {0.1, 0.4})))) {
    why = "it has no finite value";
  }
  throw InputError("there is nothing to fit: " + why, {.key = "orbit.formula"});
}

void fitConvergence(Scene& scene, const Outline& outline) {
  const bool isEscapeTime = scene.mode == Mode::kEscapeTime;
  const double scale = std::pow(10, std::round(std::log10(outline.reachOfShare(0.1))));
  const auto within = [](double value, double greatest) {
    return roundedTo(std::min(value, greatest), value, 1);
  };
  scene.orbit.escapeRadius = std::max(scene.orbit.escapeRadius, within(1e4 * scale, 1e150));
  if (scene.orbit.converge > 0) return;
  scene.orbit.converge = within((isEscapeTime ? 1e-6 : 1e-3) * scale, 1e15);
  // They converge in a few steps, which are all dark on the way to the limit.
  if (!isEscapeTime || scene.escapeTime.coloring != Coloring::kSmooth) return;
  scene.escapeTime.coloring = stepUsesC(scene) ? Coloring::kCycle : Coloring::kRoot;
  if (scene.tone.palette.colors.empty())
    scene.tone.palette = *findPalette(stepUsesC(scene) ? "tide" : "rainbow");
}

double furthestReachOf(const Outline& outline) {
  // The cycles of exp and its kin go out to any distance.
  if (outline.isUnbounded)
    return std::min(4 * outline.reachOfShare(0.8), 5 * Bounds::of(outline.points).longerSide());
  return outline.reachOfShare(0.98);
}

void fitRadius(Scene& scene, std::span<const Outline> outlines) {
  if (std::ranges::all_of(outlines, &Outline::converges)) return fitConvergence(scene, outlines.front());
  // In an animation, the set may for a moment grow without bound.
  const auto ofMost = [&](double (*measure)(const Outline&)) {
    std::vector<double> values;
    std::ranges::transform(outlines, std::back_inserter(values), measure);
    std::ranges::sort(values);
    return values[values.size() > kMaxChannels ? values.size() / 2 : values.size() - 1];
  };
  const double usual = ofMost([](const Outline& outline) { return outline.reachOfShare(0.8); });
  const double furthest = ofMost(furthestReachOf);
  // Escape times are the smoother for a large one, and densities only lose time by it.
  const bool isEscapeTime = scene.mode == Mode::kEscapeTime;
  const double own = scene.orbit.escapeRadius;
  if (own >= (isEscapeTime || outlines.front().isUnbounded ? furthest : usual) &&
      own < (isEscapeTime ? 1e5 : 1e3) * furthest)
    return;
  const double radius = std::clamp((isEscapeTime ? 20 : 2) * furthest, 1e-15, 1e150);
  scene.orbit.escapeRadius = roundedTo(radius, radius, 1);
}

// Where a step only multiplies a far point, the smooth value is 0 nearly everywhere.
void fitColoring(Scene& scene, const Scene& still, const Outline& outline) {
  const Complex outside = Complex(0.6, 0.8) * 1e12 * outline.reachOfShare(0.5);
  const double growth = std::abs(SingleOrbit(still).pointAfter(outside, outline.points.front()) / outside);
  if (scene.escapeTime.coloring == Coloring::kSmooth && !outline.converges && !outline.isUnbounded &&
      growth < 100)
    scene.escapeTime.coloring = Coloring::kBands;
}

void fitRegion(Scene& scene, std::span<const Outline> outlines) {
  constexpr double kMostWaste = 5;
  Bounds set;
  for (const Outline& outline : outlines) {
    // Where the radius ends most of the set's orbits, it also bounds the set.
    if (!set.isEmpty() && outline.reachOfShare(0.5) > scene.orbit.escapeRadius) continue;
    const Bounds own = Bounds::of(outline.points);
    set.add(own.least);
    set.add(own.greatest);
  }
  // Any region cuts such a set, and the first points of its orbits would draw the cut.
  if (outlines.front().isUnbounded) scene.orbit.skip = std::max<std::int64_t>(scene.orbit.skip, 2);
  const auto [least, greatest] = scene.sampling.region;
  const Bounds slack = Bounds{least, greatest}.widenedBy(0.03 * set.longerSide());
  Bounds both = slack;
  both.add(set.least);
  both.add(set.greatest);
  if (both.size() == slack.size() && slack.longerSide() < kMostWaste * set.longerSide()) return;
  Bounds wanted = set.widenedBy(outlines.front().isUnbounded ? 0 : 0.2 * set.longerSide());
  // A region that is symmetric about the real axis lets orbits be mirrored.
  if (std::abs(set.center().imag()) < 0.1 * set.longerSide()) {
    wanted.add(std::conj(wanted.least));
    wanted.add(std::conj(wanted.greatest));
  }
  scene.sampling.region = {roundedTo(wanted.least, wanted.longerSide(), 2),
                           roundedTo(wanted.greatest, wanted.longerSide(), 2)};
}

// The subject in escape-time mode. Otherwise a first guess, which holds the points of the set's orbits.
Bounds boundsOf(const Scene& still, std::span<const Outline> outlines) {
  constexpr std::int64_t kSteps = 12;
  const SingleOrbit orbit(still);
  Bounds bounds;
  for (const Outline& outline : outlines) {
    for (const Complex c : outline.points) {
      if (still.mode == Mode::kEscapeTime) bounds.add(wayInPicture(still.view, c));
      if (still.mode == Mode::kEscapeTime || outline.isUnbounded || outline.converges ||
          orbit.follow(c, 2 * kSteps) != 0)
        continue;
      orbit.follow(c, kSteps, [&](std::int64_t /*step*/, Complex point) {
        bounds.add(wayInPicture(still.view, point));
      });
    }
  }
  if (outlines.empty())
    return still.mode == Mode::kEscapeTime ? bounds : Bounds::around(0, still.orbit.escapeRadius);
  if (still.mode == Mode::kEscapeTime)
    return bounds.widenedBy(outlines.front().isUnbounded ? -0.1 * bounds.longerSide()
                                                         : outlines.front().gridStep / 2);
  const Outline& first = outlines.front();
  const double reach =
      std::max(first.reachOfShare(0.1), first.isUnbounded ? Bounds::of(first.points).longerSide() / 8 : 0);
  return bounds.longerSide() > 0 ? bounds : Bounds::around(0, std::min(still.orbit.escapeRadius, reach));
}

void refresh(std::span<Shot> shots, const Scene& scene) {
  for (Shot& shot : shots) shot.still = stillAt(scene, shot.time);
}

void findLight(Scene& scene, std::span<Shot> shots, unsigned threads) {
  constexpr std::size_t kShotsPerFogTest = 12;
  const std::unique_ptr<Backend> cpu = openCpuBackend(threads);
  const SubjectFinder finder(*cpu, threads);
  for (std::size_t index = 0; index < shots.size() && scene.mode == Mode::kBuddhabrot;
       index += kShotsPerFogTest)
    raiseLeastIterations(scene, finder.leastWithoutFog(shots[index].still, shots[index].subject));
  refresh(shots, scene);
  for (Shot& shot : shots) shot.subject = finder.subjectOf(shot.still, shot.subject);
}

}  // namespace

Scene fitted(Scene scene, unsigned threads) {
  const Timed timed("fitting");
  std::vector<Shot> shots = shotsOf(scene);
  std::optional<Formula> start = startFor(shots.front().still, threads);
  // An animation may begin with nothing in it.
  if (!start && shots.size() > 1) start = startFor(shots[shots.size() / 3].still, threads);
  if (!start) refuseToFit(shots.front().still);
  scene.orbit.start = *start;
  refresh(shots, scene);

  std::vector<std::vector<Outline>> ofShots;
  std::vector<Outline> all;
  for (const Shot& shot : shots)
    std::ranges::copy(ofShots.emplace_back(outlinesOf(shot.still, threads)), std::back_inserter(all));
  std::ranges::stable_sort(all, {}, [](const Outline& outline) { return outline.reachOfShare(0.5); });
  fitRadius(scene, all);
  scene.mode == Mode::kEscapeTime ? fitColoring(scene, shots.front().still, all.front())
                                  : fitRegion(scene, all);
  refresh(shots, scene);
  for (std::size_t index = 0; index < shots.size(); ++index)
    shots[index].subject = boundsOf(shots[index].still, ofShots[index]);
  if (scene.mode != Mode::kEscapeTime) findLight(scene, shots, threads);

  if (std::ranges::all_of(shots, &Bounds::isEmpty, &Shot::subject)) {
    throw InputError(
        scene.mode == Mode::kAntiBuddhabrot
            ? "there is nothing to fit: no orbit stays. Try mode = \"buddhabrot\""
            : "there is nothing to fit: no orbit is within the channels' limits and past orbit.skip");
  }
  frameShots(scene, shots);
  return scene;
}

}  // namespace gb
