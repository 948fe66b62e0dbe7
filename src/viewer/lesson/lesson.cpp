#include "viewer/lesson/lesson.h"

#include <algorithm>
#include <cmath>

#include "base/stopwatch.h"
#include "viewer/live/framing.h"
#include "viewer/model/navigation.h"

namespace gb {
namespace {

// Shares of a trial's time.
constexpr double kLanding = 0.2;
constexpr double kLastStep = 0.75;
constexpr std::size_t kMostStepsShown = 60;

Scene sceneForLesson(Scene scene) {
  if (scene.mode == Mode::kEscapeTime) {
    scene.mode = Mode::kBuddhabrot;
    scene.tone = {};
    scene.channels = {Channel{}};
    // Smooth escape times take a huge radius, which would leave nothing to see.
    scene.orbit.escapeRadius = std::min(scene.orbit.escapeRadius, 4.0);
  }
  const Region& region = scene.sampling.region;
  const double reach = std::max(std::abs(region.least), std::abs(region.greatest));
  const double radius = scene.orbit.escapeRadius < 2 * reach ? scene.orbit.escapeRadius : reach;
  scene.view = {
      .span = 2.3 * radius, .rotation = std::round(scene.view.rotation / 90) * 90, .flip = scene.view.flip};
  scene.print = {};
  scene.tone.haze = 0;
  for (Channel& channel : scene.channels) channel.whiteLevel = channel.countsBlack = channel.countsWhite = 0;
  return scene;
}

}  // namespace

Lesson::Lesson(const Scene& scene) : scene_(sceneForLesson(scene)) {
  scene_.image = {2, 2};
  for (std::size_t channel = 0; channel < tracedChannels(scene_); ++channel) {
    Scene own = scene_;
    own.channels = {scene_.channels[channel]};
    orbits_.emplace_back(own);
  }
  restart();
}

void Lesson::show(const View& view, ImageSize size) {
  if (view == scene_.view && size == scene_.image) return;
  scene_.view = view;
  scene_.view.tilt = {};
  scene_.image = size;
  clearPile();
}

void Lesson::clearPile() {
  // Single hits must be large enough to see. A spectrum gets its colours from the real tracer.
  pileScene_ = shrunkScene(scene_, std::max(2.0, std::round(scene_.image.shorterSide() / 350)));
  pileScene_.channels.resize(orbits_.size());
  if (hasSpectrum(scene_)) pileScene_.channels[0].color = scene_.spectrum.palette.colorAt(0.5);
  pileScene_.spectrum = {};
  pileScene_.tone.counts *= std::pow(pixelRatio(scene_, pileScene_), 2);
  counts_.emplace(pileScene_.image, orbits_.size());
  pile_.reset();
  landed_.clear();
  tried_ = kept_ = 0;
}

void Lesson::restart() {
  clearPile();
  random_.seed(static_cast<std::uint64_t>(scene_.sampling.seed));
  chooseFirstPoints();
  trial_ = trialOf(nextPoint());
  progress_ = 0;
  rate = 1;
}

Complex Lesson::randomPoint() {
  const Region& region = scene_.sampling.region;
  const auto share = [&] { return std::ldexp(static_cast<double>(random_() >> 11U), -53); };
  const double across = share();
  return {std::lerp(region.least.real(), region.greatest.real(), across),
          std::lerp(region.least.imag(), region.greatest.imag(), share())};
}

// Most points escape at once, which shows nothing. So the first hundred are put in an order that starts with
// some of each kind. All hundred are still piled up, and the picture stays true.
void Lesson::chooseFirstPoints() {
  constexpr std::size_t kCount = 100;
  constexpr std::int64_t kQuickLimit = 1000;
  std::vector<std::pair<Complex, std::int64_t>> points;
  while (points.size() < kCount) {
    const Complex c = randomPoint();
    points.emplace_back(c, orbits_.front().follow(c, std::min(kQuickLimit, limitOf(0))));
  }
  firstPoints_.clear();
  for (const std::int64_t wanted : {5, 0, 8, 3, 0, 15}) {
    const auto best = std::ranges::min_element(points, {}, [&](const auto& point) {
      return (point.second == 0) != (wanted == 0) ? kQuickLimit : std::abs(point.second - wanted);
    });
    firstPoints_.push_back(best->first);
    points.erase(best);
  }
  for (const auto& [c, time] : points) firstPoints_.push_back(c);
}

Complex Lesson::nextPoint() {
  if (firstPoints_.empty()) return randomPoint();
  const Complex c = firstPoints_.front();
  firstPoints_.pop_front();
  return c;
}

// One orbit must fit in a frame of the window. The real tracer has no such bound.
std::int64_t Lesson::limitOf(std::size_t channel) const {
  return std::min<std::int64_t>(scene_.channels[channel].maxIterations, 100'000);
}

bool Lesson::takes(std::size_t channel, std::int64_t escapeTime) const {
  return scene_.mode == Mode::kAntiBuddhabrot ? escapeTime == 0
                                              : escapeTime >= scene_.channels[channel].minIterations;
}

Lesson::Trial Lesson::trialOf(Complex c) const {
  Trial trial{c, {}, orbits_.front().follow(c, limitOf(0)), false};
  orbits_.front().follow(c, std::min<std::int64_t>(limitOf(0), kMostStepsShown),
                         [&](std::int64_t /*step*/, Complex point) { trial.points.push_back(point); });
  for (std::size_t channel = 0; channel < orbits_.size(); ++channel)
    trial.isKept = trial.isKept || takes(channel, orbits_[channel].follow(c, limitOf(channel)));
  return trial;
}

void Lesson::pileUp(Complex c) {
  const glm::dvec2 origin = placeOf(pileScene_, 0);
  const glm::dvec2 real = placeOf(pileScene_, 1) - origin;
  const glm::dvec2 imaginary = placeOf(pileScene_, Complex(0, 1)) - origin;
  const glm::dvec2 size = sizeOf(pileScene_.image);
  bool isKept = false;
  for (std::size_t channel = 0; channel < orbits_.size() && counts_; ++channel) {
    if (!takes(channel, orbits_[channel].follow(c, limitOf(channel)))) continue;
    isKept = true;
    const std::span<float> counts = counts_->layer(channel);
    orbits_[channel].follow(c, limitOf(channel), [&](std::int64_t step, Complex point) {
      const glm::dvec2 place = origin + point.real() * real + point.imag() * imaginary;
      if (step > scene_.orbit.skip && place.x >= 0 && place.y >= 0 && place.x < size.x && place.y < size.y)
        ++counts[static_cast<std::size_t>(place.y) * pileScene_.image.columns() +
                 static_cast<std::size_t>(place.x)];
    });
  }
  ++tried_;
  kept_ += isKept ? 1U : 0U;
  pile_.reset();
}

void Lesson::finishTrial() {
  constexpr std::size_t kMostLanded = 300;
  pileUp(trial_.c);
  if (trial_.isKept && std::ssize(trial_.points) > scene_.orbit.skip)
    landed_.insert(landed_.end(), trial_.points.begin() + static_cast<std::ptrdiff_t>(scene_.orbit.skip),
                   trial_.points.end());
  while (landed_.size() > kMostLanded) landed_.pop_front();
  trial_ = trialOf(nextPoint());
}

void Lesson::advance(double seconds) {
  constexpr std::uint64_t kSlowPoints = 8;
  constexpr double kSecondsToDouble = 1.6;
  constexpr double kLongestWork = 0.02;
  if (isPaused || isAtFullSpeed()) return;
  if (speedsUp && tried_ >= kSlowPoints)
    rate = std::min(kFullSpeed, rate * std::exp2(seconds / kSecondsToDouble));
  progress_ += rate * seconds;
  if (progress_ < 1) return;
  const Stopwatch work;
  for (auto due = static_cast<std::int64_t>(progress_); due > 1 && work.seconds() < kLongestWork; --due)
    pileUp(nextPoint());
  finishTrial();
  progress_ -= std::floor(progress_);
}

void Lesson::step() {
  isPaused = true;
  if (phase() == Phase::kVerdict) finishTrial();
  // The middle of the next step's time, or of the verdict's. A new point has just landed.
  const double steps = phase() == Phase::kVerdict ? 0 : static_cast<double>(stepsShown()) + 1;
  const auto all = static_cast<double>(trial_.points.size());
  if (steps == 0) {
    progress_ = std::nextafter(kLanding, 0.0);
  } else {
    progress_ =
        steps > all ? std::nextafter(kLastStep, 1.0) : std::lerp(kLanding, kLastStep, (steps - 0.5) / all);
  }
}

Lesson::Phase Lesson::phase() const {
  if (progress_ < kLanding) return Phase::kFalling;
  return progress_ < kLastStep ? Phase::kStepping : Phase::kVerdict;
}

double Lesson::shareOfPhase() const {
  if (phase() == Phase::kFalling) return progress_ / kLanding;
  return phase() == Phase::kStepping ? (progress_ - kLanding) / (kLastStep - kLanding)
                                     : (progress_ - kLastStep) / (1 - kLastStep);
}

std::size_t Lesson::stepsShown() const {
  if (phase() != Phase::kStepping) return phase() == Phase::kFalling ? 0 : trial_.points.size();
  return std::min(trial_.points.size(),
                  1 + static_cast<std::size_t>(shareOfPhase() * static_cast<double>(trial_.points.size())));
}

std::shared_ptr<const Frame> Lesson::pile() {
  if (pile_ || !counts_) return pile_;
  Frame frame{.scene = pileScene_, .progress = {.samples = tried_}};
  Grid& densities = frame.densities.emplace(pileScene_.image, orbits_.size(), Contents::kAny);
  const float weight = 1 / std::max(1.0F, static_cast<float>(tried_));
  std::ranges::transform(counts_->values(), densities.values().begin(),
                         [&](float count) { return count * weight; });
  frame.levels = measureLevels(densities, 1);
  return pile_ = std::make_shared<const Frame>(std::move(frame));
}

}  // namespace gb
