#include "animation/keyframe_selection.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "animation/keyframing.h"
#include "scene/slot.h"

namespace gb {
namespace {

void putKeyframe(Animation& animation, const std::string& target, const Keyframe& keyframe) {
  setKeyframe(animation, target, keyframe.time, keyframe.value);
  findKeyframeAt(animation, target, keyframe.time)->ease = keyframe.ease;
}

}  // namespace

KeyframeSelection KeyframeSelection::allOf(const Animation& animation) {
  KeyframeSelection all;
  all.chosen_.tracks = animation.tracks;
  return all;
}

void KeyframeSelection::add(const std::string& target, const Keyframe& keyframe) {
  putKeyframe(chosen_, target, keyframe);
}

void KeyframeSelection::remove(const std::string& target, double time) {
  removeKeyframes(chosen_, target, time, time);
}

void KeyframeSelection::follow(const Animation& animation) {
  KeyframeSelection kept;
  for (const Track& track : tracks()) {
    for (const Keyframe& keyframe : track.keyframes) {
      if (const Keyframe* own = findKeyframeAt(animation, track.target, keyframe.time))
        kept.add(track.target, *own);
    }
  }
  *this = std::move(kept);
}

bool KeyframeSelection::has(std::string_view target, double time) const {
  return findKeyframeAt(chosen_, target, time) != nullptr;
}

std::size_t KeyframeSelection::count() const {
  std::size_t sum = 0;
  for (const Track& track : tracks()) sum += track.keyframes.size();
  return sum;
}

double KeyframeSelection::firstTime() const {
  double first = HUGE_VAL;
  for (const Track& track : tracks()) first = std::min(first, track.keyframes.front().time);
  return first;
}

double KeyframeSelection::lastTime() const {
  double last = -HUGE_VAL;
  for (const Track& track : tracks()) last = std::max(last, track.keyframes.back().time);
  return last;
}

// A pattern that ends on the value that it began with shares that keyframe with its copy. Any other is
// followed by one more of its mean gaps.
double KeyframeSelection::period() const {
  std::set<double> times;
  for (const Track& track : tracks()) {
    for (const Keyframe& keyframe : track.keyframes) times.insert(std::round(keyframe.time / kSameTime));
  }
  if (times.size() < 2) return 0;
  const bool comesRound = std::ranges::all_of(tracks(), [](const Track& track) {
    return track.keyframes.front().value == track.keyframes.back().value;
  });
  const auto gaps = static_cast<double>(times.size() - 1);
  return (lastTime() - firstTime()) * (comesRound ? 1 : (gaps + 1) / gaps);
}

KeyframeSelection KeyframeSelection::retimed(const std::function<double(double)>& newTime) const {
  KeyframeSelection moved;
  for (const Track& track : tracks()) {
    for (const Keyframe& keyframe : track.keyframes)
      moved.add(track.target, {newTime(keyframe.time), keyframe.value, keyframe.ease});
  }
  return moved;
}

KeyframeSelection KeyframeSelection::shifted(double seconds) const {
  // Rounding keeps 0.1 + 0.2 from reaching the scene file with 17 digits.
  return retimed([&](double time) { return seconds == 0 ? time : std::round((time + seconds) * 1e9) / 1e9; });
}

KeyframeSelection KeyframeSelection::repeated(std::size_t copies, double period,
                                              const std::function<double(double)>& snap) const {
  KeyframeSelection all = *this;
  for (std::size_t copy = 1; copy <= copies; ++copy) {
    const KeyframeSelection next =
        shifted(snap(firstTime() + static_cast<double>(copy) * period) - firstTime());
    for (const Track& track : next.tracks()) {
      for (const Keyframe& keyframe : track.keyframes) all.add(track.target, keyframe);
    }
  }
  return all;
}

KeyframeSelection KeyframeSelection::eased(Ease ease) const {
  KeyframeSelection changed = *this;
  for (Track& track : changed.chosen_.tracks) {
    for (Keyframe& keyframe : track.keyframes) keyframe.ease = ease;
  }
  return changed;
}

void KeyframeSelection::putInto(Scene& scene) const {
  for (const Track& track : tracks()) {
    if (!Slot(track.target).isIn(scene)) continue;
    for (const Keyframe& keyframe : track.keyframes) putKeyframe(scene.animation, track.target, keyframe);
  }
}

void KeyframeSelection::removeFrom(Animation& animation) const {
  for (Track& track : animation.tracks)
    std::erase_if(track.keyframes,
                  [&](const Keyframe& keyframe) { return has(track.target, keyframe.time); });
  std::erase_if(animation.tracks, [](const Track& track) { return track.keyframes.empty(); });
}

void KeyframeSelection::replaceIn(Scene& scene, KeyframeSelection others) {
  std::vector<Track>& own = scene.animation.tracks;
  const std::vector<Track> before = own;
  removeFrom(scene.animation);
  others.putInto(scene);
  std::ranges::stable_sort(own, {}, [&](const Track& track) {
    return std::ranges::find(before, track.target, &Track::target) - before.begin();
  });
  *this = std::move(others);
}

}  // namespace gb
