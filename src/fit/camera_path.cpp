#include "fit/camera_path.h"

#include "advice/landmarks.h"
#include "animation/keyframing.h"
#include "animation/stills.h"

namespace gb {
namespace {

constexpr double kFilledShare = 0.8;

Scene unframed(Scene scene) {
  for (const char* target : {"view.center", "view.span"})
    removeKeyframes(scene.animation, target, -HUGE_VAL, HUGE_VAL);
  return scene;
}

// As a spin of whole turns does.
bool comesRound(const Scene& scene) {
  const auto isWhole = [](const Spin& spin) { return spin.turns == std::round(spin.turns); };
  const Scene moving = unframed(scene);
  return scene.animation.loop || (std::ranges::all_of(scene.animation.spins, isWhole) &&
                                  poseAt(moving, 0) == poseAt(moving, scene.animation.duration));
}

// A value for each shot.
template <class Value>
struct Series {
  std::vector<Value> values;
  bool loops;

  // Makes each value of itself and its two neighbours.
  template <class Mix>
  void mix(const Mix& ofThree, int times) {
    const std::size_t count = values.size();
    for (; times > 0; --times) {
      const std::vector<Value> old = values;
      for (std::size_t index = 0; index < count; ++index) {
        values[index] = ofThree(old[loops || index > 0 ? (index + count - 1) % count : index], old[index],
                                old[loops || index + 1 < count ? (index + 1) % count : index]);
      }
    }
  }
  void blur(int times) {
    mix([](Value before, Value own, Value after) { return (before + own + own + after) / 4.0; }, times);
  }
};

// The shot itself if it has a subject, and otherwise the nearest that has.
const Shot& seenShot(std::span<const Shot> shots, const Shot& shot) {
  return *std::ranges::min_element(shots, {}, [&](const Shot& other) {
    return other.subject.isEmpty() ? HUGE_VAL : std::abs(other.time - shot.time);
  });
}

double spanToHold(const Shot& shot, Complex center) {
  const Complex off = wayInPicture(shot.still.view, center) - shot.subject.center();
  const ImageSize image = shot.still.image;
  return image.shorterSide() / kFilledShare *
         std::max(
             (shot.subject.size().real() + 2 * std::abs(off.real())) / static_cast<double>(image.width),
             (shot.subject.size().imag() + 2 * std::abs(off.imag())) / static_cast<double>(image.height));
}

// A subject that is all but symmetric about the real axis is centred on it, which halves the work.
Complex tidyCenter(Complex center, double span) {
  return roundedTo({center.real(), std::abs(center.imag()) < 0.015 * span ? 0 : center.imag()}, span, 3);
}

}  // namespace

std::vector<Shot> shotsOf(const Scene& scene) {
  constexpr double kShotsPerSecond = 4;
  const Scene moving = unframed(scene);
  if (!moving.animation.moves()) return {{0, stillAt(moving, 0)}};
  const double duration = scene.animation.duration;
  const auto gaps = static_cast<int>(std::clamp(std::round(kShotsPerSecond * duration), 24.0, 48.0));
  std::vector<Shot> shots;
  for (int index = 0; index < gaps + (comesRound(scene) ? 0 : 1); ++index) {
    const double time = roundedTo(duration * index / gaps, duration, 5);
    shots.push_back({time, validStillAt(moving, time)});
  }
  return shots;
}

void frameShots(Scene& scene, std::span<const Shot> shots) {
  Series<Complex> centers{{}, comesRound(scene)};
  for (const Shot& shot : shots) {
    const Shot& seen = seenShot(shots, shot);
    centers.values.push_back(wayInPlane(seen.still.view, seen.subject.center()));
  }
  centers.blur(4);
  Series<double> logSpans{{}, centers.loops};
  for (std::size_t index = 0; index < shots.size(); ++index)
    logSpans.values.push_back(std::log(spanToHold(seenShot(shots, shots[index]), centers.values[index])));
  // Widening the peaks first keeps the blur from cutting them.
  logSpans.mix([](double before, double own, double after) { return std::max({before, own, after}); }, 1);
  logSpans.blur(3);

  scene = unframed(scene);
  const std::size_t keys = shots.size() + (centers.loops && !scene.animation.loop ? 1 : 0);
  for (std::size_t key = keys; key-- > 0;) {
    const double exact = std::clamp(std::exp(logSpans.values[key % shots.size()]), 1e-30, 1e30);
    const double span = roundedTo(exact, exact, shots.size() > 1 ? 4 : 3);
    const Complex center = tidyCenter(centers.values[key % shots.size()], span);
    scene.view.center = center;
    scene.view.span = span;
    if (shots.size() == 1) continue;
    const double time = key < shots.size() ? shots[key].time : scene.animation.duration;
    setKeyframe(scene.animation, "view.center", time, {center.real(), center.imag()});
    setKeyframe(scene.animation, "view.span", time, {span});
  }
}

}  // namespace gb
