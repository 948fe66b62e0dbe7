#include "fit/subject.h"

#include "session/session.h"

namespace gb {
namespace {

constexpr std::size_t kSubjectSide = 80;
// As shares of white.
constexpr float kFaintestSubject = 0.04F;
constexpr float kThickestFog = 0.015F;

float percentileOf(std::vector<float> values, double share) {
  if (values.empty()) return 0;
  const auto place = values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

float shareOfSide(std::size_t pixels) { return (static_cast<float>(pixels) + 0.5F) / kSubjectSide; }

// A few speckles are left out.
Bounds boundsOfLight(std::span<const float> brightness, const Bounds& square) {
  constexpr double kLeftOut = 0.002;
  std::vector<float> across;
  std::vector<float> up;
  for (std::size_t pixel = 0; pixel < brightness.size(); ++pixel) {
    if (brightness[pixel] < kFaintestSubject) continue;
    across.push_back(shareOfSide(pixel % kSubjectSide));
    up.push_back(1 - shareOfSide(pixel / kSubjectSide));
  }
  if (across.empty()) return {};
  const auto corner = [&](double share) { return square.at(percentileOf(across, share), percentileOf(up, share)); };
  return Bounds{corner(kLeftOut), corner(1 - kLeftOut)}.widenedBy(square.longerSide() / kSubjectSide / 2);
}

}  // namespace

std::vector<float> SubjectFinder::brightnessIn(const Scene& still, const Bounds& square) const {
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
  small.sampling = {.method = Method::kUniform, .region = still.sampling.region,
                    .samples = std::max<std::int64_t>(4000, 100'000 * kUsualSize / std::max(kUsualSize, still.orbit.formula.size()))};
  small.orbit.skip = std::min(still.orbit.skip, kLongest / 8);
  for (Channel& channel : small.channels) {
    channel.maxIterations = std::min(channel.maxIterations, kLongest);
    channel.minIterations = std::min(channel.minIterations, kLongest / 8);
  }
  const std::unique_ptr<Session> session = openSession(backend_, {.scene = small, .threads = threads_});
  session->run();
  const Grid densities(session->developer().counted());
  std::vector<float> brightness(small.image.pixels());
  for (std::size_t layer = 0; layer < densities.layerCount(); ++layer) {
    const std::span<const float> values = densities.layer(layer);
    std::vector<float> lit(values.begin(), values.end());
    std::erase(lit, 0.0F);
    const float white = percentileOf(lit, 0.995);
    for (std::size_t pixel = 0; pixel < values.size() && white > 0; ++pixel)
      brightness[pixel] = std::max(brightness[pixel], values[pixel] / white);
  }
  return brightness;
}

// White depends on what is in view, so the last look is framed as the picture will be.
Bounds SubjectFinder::subjectOf(const Scene& still, Bounds guess) const {
  for (int turn = 0; turn < 4 && !guess.isEmpty(); ++turn) {
    const double before = guess.longerSide();
    const Bounds square = Bounds::around(guess.center(), 0.75 * before);
    guess = boundsOfLight(brightnessIn(still, square), square);
    if (std::abs(guess.longerSide() / before - 1) < 0.25) break;
  }
  return guess;
}

std::int64_t SubjectFinder::leastWithoutFog(Scene still, const Bounds& guess) const {
  constexpr std::array<std::int64_t, 6> kLadder{1, 3, 5, 8, 12, 20};
  Scene clear = still;
  raiseLeastIterations(clear, kLadder.back());
  const Bounds subject = subjectOf(clear, guess);
  if (subject.isEmpty()) return 1;
  const Bounds square = Bounds::around(subject.center(), 0.7 * subject.longerSide());
  const std::vector<float> ofClear = brightnessIn(clear, square);
  for (const std::int64_t least : std::span(kLadder).first(kLadder.size() - 1)) {
    raiseLeastIterations(still, least);
    const std::vector<float> brightness = brightnessIn(still, square);
    std::vector<float> ground;
    for (std::size_t pixel = 0; pixel < brightness.size(); ++pixel) {
      if (ofClear[pixel] < kThickestFog / 4) ground.push_back(brightness[pixel]);
    }
    if (percentileOf(ground, 0.85) < kThickestFog) return least;
  }
  return kLadder.back();
}

void raiseLeastIterations(Scene& scene, std::int64_t least) {
  for (Channel& channel : scene.channels)
    channel.minIterations = std::max(channel.minIterations, std::min(least, channel.maxIterations / 3));
}

}  // namespace gb
