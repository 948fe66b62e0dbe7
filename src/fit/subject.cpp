#include "fit/subject.h"

#include <numeric>

#include "session/session.h"

namespace gb {
namespace {

constexpr std::size_t kSubjectSide = 80;
// As shares of white.
constexpr float kFaintestSubject = 0.06F;
constexpr float kThickestFog = 0.015F;

float percentileOf(std::vector<float> values, double share) {
  if (values.empty()) return 0;
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

float shareOfSide(std::size_t pixels) { return (static_cast<float>(pixels) + 0.5F) / kSubjectSide; }

// Itself included. A line has three, and a speckle fewer.
int litAround(std::span<const float> brightness, std::size_t pixel) {
  int count = 0;
  for (const std::size_t row : {pixel - kSubjectSide, pixel, pixel + kSubjectSide}) {
    for (const std::size_t other : {row - 1, row, row + 1})
      count += other < brightness.size() && brightness[other] >= kFaintestSubject ? 1 : 0;
  }
  return count;
}

Bounds boundsOfLight(std::span<const float> brightness, const Bounds& square) {
  constexpr double kLeftOut = 0.002;
  std::vector<float> across;
  std::vector<float> up;
  for (std::size_t pixel = 0; pixel < brightness.size(); ++pixel) {
    if (brightness[pixel] < kFaintestSubject || litAround(brightness, pixel) < 3) continue;
    across.push_back(shareOfSide(pixel % kSubjectSide));
    up.push_back(1 - shareOfSide(pixel / kSubjectSide));
  }
  if (across.empty()) return {};
  const auto corner = [&](double share) {
    return square.at(percentileOf(across, share), percentileOf(up, share));
  };
  return Bounds{corner(kLeftOut), corner(1 - kLeftOut)}.widenedBy(square.longerSide() / kSubjectSide / 2);
}

}  // namespace

SubjectFinder::Sketch SubjectFinder::sketchOf(const Scene& still, const Bounds& square) const {
  // Longer orbits add to the same figure.
  constexpr std::int64_t kLongest = 400;
  constexpr std::int64_t kUsualSize = 8;
  Scene small = still;
  small.image = {kSubjectSide, kSubjectSide};
  small.print = {};
  small.spectrum = {};
  small.channels.resize(tracedChannels(still));
  small.view.center = wayInPlane(still.view, square.center());
  small.view.span = square.longerSide();
  small.sampling = {.region = still.sampling.region,
                    .samples = std::max<std::int64_t>(
                        4000, 200'000 * kUsualSize / std::max(kUsualSize, still.orbit.formula.size()))};
  small.orbit.skip = std::min(still.orbit.skip, kLongest / 8);
  for (Channel& channel : small.channels) {
    channel.maxIterations = std::min(channel.maxIterations, kLongest);
    channel.minIterations = std::min(channel.minIterations, kLongest / 8);
  }
  const std::unique_ptr<Session> session = openSession(backend_, {.scene = small, .threads = threads_});
  session->run();
  const Grid densities(session->developer().counted());
  Sketch sketch{std::vector<float>(small.image.pixels())};
  for (std::size_t layer = 0; layer < densities.layerCount(); ++layer) {
    const std::span<const float> values = densities.layer(layer);
    std::vector<float> lit(values.begin(), values.end());
    std::erase(lit, 0.0F);
    const float white = percentileOf(lit, 0.995);
    for (std::size_t pixel = 0; pixel < values.size() && white > 0; ++pixel)
      sketch.brightness[pixel] = std::max(sketch.brightness[pixel], values[pixel] / white);
    sketch.light = std::accumulate(lit.begin(), lit.end(), sketch.light,
                                   [](double sum, float value) { return sum + double{value}; });
  }
  return sketch;
}

// White depends on what is in view, so the last look is framed as the picture will be.
Bounds SubjectFinder::subjectOf(const Scene& still, Bounds guess) const {
  // A point that orbits crowd to outshines its surroundings at every scale.
  const double leastSide = guess.longerSide() / 12;
  for (int turn = 0; turn < 4 && !guess.isEmpty(); ++turn) {
    const double before = guess.longerSide();
    const Bounds square = Bounds::around(guess.center(), 0.75 * before);
    guess = boundsOfLight(sketchOf(still, square).brightness, square);
    if (!guess.isEmpty() && guess.longerSide() < leastSide)
      return Bounds::around(guess.center(), leastSide / 2);
    if (guess.isEmpty() && turn == 0)
      guess = Bounds::around(0, still.orbit.escapeRadius);
    else if (std::abs(guess.longerSide() / before - 1) < 0.25)
      break;
  }
  return guess;
}

std::int64_t SubjectFinder::leastWithoutFog(const Scene& still, const Bounds& guess) const {
  constexpr std::array<std::int64_t, 8> kLadder{1, 3, 5, 8, 12, 20, 32, 50};
  constexpr double kLeastLightLeft = 0.01;
  const auto raisedTo = [&](std::int64_t least) {
    Scene raised = still;
    raiseLeastIterations(raised, least);
    return raised;
  };
  // Orbits that converge take longer about it. Dust has few long orbits.
  const bool converges = still.orbit.converge > 0;
  std::span<const std::int64_t> ladder = std::span(kLadder).first(converges ? 8 : 6);
  const Bounds around = Bounds::around(guess.center(), 0.75 * guess.longerSide());
  const double allLight = sketchOf(still, around).light;
  while (ladder.size() > 1 && sketchOf(raisedTo(ladder.back()), around).light < kLeastLightLeft * allLight)
    ladder = ladder.first(ladder.size() - 1);

  const Scene clear = raisedTo(ladder.back());
  const Bounds subject = subjectOf(clear, guess);
  if (subject.isEmpty()) return 1;
  const Bounds square = Bounds::around(subject.center(), 0.7 * subject.longerSide());
  const std::vector<float> ofClear = sketchOf(clear, square).brightness;
  for (const std::int64_t least : ladder.first(ladder.size() - 1)) {
    const std::vector<float> brightness = sketchOf(raisedTo(least), square).brightness;
    std::vector<float> ground;
    for (std::size_t pixel = 0; pixel < brightness.size(); ++pixel) {
      if (ofClear[pixel] < kThickestFog / 4) ground.push_back(brightness[pixel]);
    }
    // The points that they converge to outshine all else.
    if (percentileOf(ground, 0.85) < kThickestFog / (converges ? 4.0F : 1.0F)) return least;
  }
  return ladder.back();
}

void raiseLeastIterations(Scene& scene, std::int64_t least) {
  for (Channel& channel : scene.channels)
    channel.minIterations = std::max(channel.minIterations, std::min(least, channel.maxIterations / 3));
}

}  // namespace gb
