#include "recording/frame_tracer.h"

#include <algorithm>

#include "animation/stills.h"
#include "base/bytes.h"
#include "plan/plan.h"

namespace gb {
namespace {

// Enough times to judge an animation quickly: all frames of a short one, or an even choice and the keys.
std::set<double> tellingTimes(const Animation& animation) {
  constexpr std::size_t kMostTimes = 1000;
  std::set<double> times;
  const std::size_t frames = animation.moves() ? animation.frameCount() : 1;
  for (std::size_t frame = 0; frame < frames; frame += 1 + frames / kMostTimes)
    times.insert(static_cast<double>(frame) / animation.fps);
  for (const Track& track : animation.tracks) {
    for (const Keyframe& key : track.keyframes) {
      if (times.size() < 2 * kMostTimes && key.time >= 0 &&
          key.time * animation.fps <= static_cast<double>(frames - 1))
        times.insert(key.time);
    }
  }
  return times;
}

// A frame that happens to be symmetric would be mirrored, and would stand out by its other noise.
Scene withSteadyMirroring(Scene scene) {
  if (scene.mode == Mode::kEscapeTime) return scene;
  std::set<std::vector<bool>> patterns;
  for (const double time : tellingTimes(scene.animation)) {
    const Scene still = stillAt(scene, time);
    std::vector<bool> mirrored(tracedChannels(still));
    for (std::size_t channel = 0; channel < mirrored.size(); ++channel)
      mirrored[channel] = isMirrored(still, channel);
    patterns.insert(mirrored);
  }
  if (patterns.size() > 1) scene.sampling.mirror = false;
  return scene;
}

// A quarter of a frame's work, if that is not too little to judge by.
Limits probeLimits(Limits limits, const Scene& still) {
  constexpr std::uint64_t kLeastSamples = 4'000'000;
  if (limits.samples)
    limits.samples = std::min(
        *limits.samples, std::max({*limits.samples / 4, kLeastSamples, 4 * countedSize(still).pixels()}));
  if (limits.noise) limits.noise = std::max(*limits.noise, std::min(2 * *limits.noise, 0.1));
  return limits;
}

}  // namespace

void validateMotion(const Scene& scene) {
  for (const double time : tellingTimes(scene.animation)) validStillAt(scene, time);
}

FrameTracer::FrameTracer(const Recording& recording, Backend& backend, unsigned threads, std::stop_token stop,
                         std::function<void()> tick)
    : scene_(withSteadyMirroring(recording.scene)),
      limits_(recording.limits),
      backend_(backend),
      threads_(threads),
      stop_(std::move(stop)),
      tick_(std::move(tick)),
      whiteCurve_(scene_.animation) {}

std::unique_ptr<Session> FrameTracer::start(const Scene& moving, const Scene& still, double time) {
  return openSession(backend_, {.scene = still,
                                .limits = limits_,
                                .threads = threads_,
                                .moments = shutterMoments(moving, still, time)});
}

bool FrameTracer::traceToLimit(Session& session, double work) {
  constexpr double kStepSeconds = 0.15;
  session.run({kStepSeconds, stop_, [&](const Progress& progress) {
                 workUnderWay_ = work * progress.share;
                 tick_();
                 return true;
               }});
  workUnderWay_ = 0;
  return !stop_.stop_requested();
}

WhiteCurve::Readings FrameTracer::probe(std::size_t number) {
  // Beyond this, speckles set the white point, and a frame with more samples would come out dark.
  constexpr double kNoisy = 0.1;
  if (stop_.stop_requested()) return {};
  const double time = std::min(whiteCurve_.timeOf(number), timeOf(scene_.animation.frameCount() - 1));
  // Probes fall on and off the beat by chance, and would make the brightness sway at another pace.
  Scene unpulsed = scene_;
  unpulsed.animation.pulses.clear();
  const Scene still = validStillAt(unpulsed, time);
  const Limits whole = limits_.orSamplesOf(still);
  const Limits part = probeLimits(whole, still);
  const std::unique_ptr<Session> session = start(unpulsed, still, time);
  session->setLimits(part);
  const double work = part.samples && whole.samples
                          ? static_cast<double>(*part.samples) / static_cast<double>(*whole.samples)
                          : 1;
  if (workOfAProbe_ == 0) workOfAProbe_ = work;
  if (!traceToLimit(*session, work)) return {};
  session->measureNoise();
  const bool isNoisy = session->progress().noise > kNoisy;
  if (isNoisy) session->setLimits(whole);
  workOfAProbe_ = isNoisy ? 1 : work;
  if (!traceToLimit(*session, workOfAProbe_)) return {};
  return WhiteCurve::measure(still, session->developer().levels(still));
}

std::set<std::size_t> FrameTracer::missingProbes(FrameRange frames) const {
  std::set<std::size_t> needed;
  if (!WhiteCurve::isAutomatic(stillAt(scene_, timeOf(frames.first)))) return needed;
  for (std::size_t frame = frames.first; frame <= frames.last; ++frame)
    needed.merge(whiteCurve_.missingProbes(timeOf(frame)));
  return needed;
}

void FrameTracer::probeTogether(FrameRange frames, Communicator& ranks) {
  if (ranks.size() == 1) return;
  const std::set<std::size_t> needed = missingProbes(frames);
  ByteWriter found;
  std::size_t turn = 0;
  for (const std::size_t number : needed) {
    if (turn++ % ranks.size() == ranks.rank()) found.put(number).putList(probe(number));
  }
  const std::string all = ranks.joinAll(found.bytes);
  for (ByteReader reader(all); !reader.isAtEnd();) {
    const auto number = reader.get<std::size_t>();
    if (auto readings = reader.getList<WhiteCurve::Readings>(); !readings.empty())
      whiteCurve_.add(number, std::move(readings));
  }
}

std::unique_ptr<Session> FrameTracer::trace(std::size_t frame) {
  if (stop_.stop_requested()) return nullptr;
  const double time = timeOf(frame);
  Scene still = validStillAt(scene_, time);
  if (WhiteCurve::isAutomatic(still)) {
    for (const std::size_t number : whiteCurve_.missingProbes(time)) {
      whiteCurve_.add(number, probe(number));
      if (stop_.stop_requested()) return nullptr;
    }
    whiteCurve_.apply(still, time);
  }
  std::unique_ptr<Session> session = start(scene_, still, time);
  return traceToLimit(*session, 1) ? std::move(session) : nullptr;
}

}  // namespace gb
