#include "recording/frame_tracer.h"

#include <algorithm>

#include "animation/stills.h"
#include "backend/plan.h"
#include "base/bytes.h"

namespace gb {
namespace {

// Every frame of a short animation, and an even choice from a long one, with the keys: enough to judge it
// quickly.
std::set<double> tellingTimes(const Animation& animation) {
  constexpr std::size_t kMostTimes = 1000;
  std::set<double> times;
  const std::size_t frames = animation.moves() ? animation.frameCount() : 1;
  for (std::size_t frame = 0; frame < frames; frame += 1 + frames / kMostTimes)
    times.insert(static_cast<double>(frame) / animation.fps);
  for (const Track& track : animation.tracks) {
    for (const Key& key : track.keys) {
      if (times.size() < 2 * kMostTimes && key.time >= 0 &&
          key.time * animation.fps <= static_cast<double>(frames - 1))
        times.insert(key.time);
    }
  }
  return times;
}

// A frame that happens to be symmetric would be mirrored, and would stand out by its other grain.
Scene withSteadyMirroring(Scene scene) {
  if (scene.mode == Mode::kEscapeTime) return scene;
  std::set<std::vector<bool>> patterns;
  for (const double time : tellingTimes(scene.animation)) {
    const Scene still = stillAt(scene, time);
    std::vector<bool> mirrored(still.channels.size());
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
    limits.samples =
        std::min(*limits.samples, std::max({*limits.samples / 4, kLeastSamples, 4 * still.image.pixels()}));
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
      exposure_(scene_.animation) {}

std::unique_ptr<Render> FrameTracer::start(const Scene& still, double time) {
  return startRender(backend_, still, limits_, threads_, {.moments = shutterMoments(scene_, still, time)});
}

bool FrameTracer::traceToLimit(Render& render) {
  constexpr double kStepSeconds = 0.3;
  while (!render.isDone() && !stop_.stop_requested()) {
    render.step(kStepSeconds, stop_);
    tick_();
  }
  return !stop_.stop_requested();
}

Exposure::Readings FrameTracer::probe(std::size_t number) {
  // Beyond this, speckles set the white point, and a frame with more samples would come out dark.
  constexpr double kGrainy = 0.25;
  if (stop_.stop_requested()) return {};
  const double time = std::min(exposure_.timeOf(number), timeOf(scene_.animation.frameCount() - 1));
  const Scene still = validStillAt(scene_, time);
  const Limits whole = limits_.orSamplesOf(still);
  const std::unique_ptr<Render> render = start(still, time);
  render->setLimits(probeLimits(whole, still));
  if (!traceToLimit(*render)) return {};
  render->measureNoise();
  if (render->progress().noise > kGrainy) render->setLimits(whole);
  if (!traceToLimit(*render)) return {};
  return Exposure::measure(still, render->levels(threads_, still.tone.curve == Curve::kLogCounts));
}

void FrameTracer::probeTogether(FrameRange frames, Team& team) {
  if (team.size() == 1 || !Exposure::isAutomatic(stillAt(scene_, timeOf(frames.first)))) return;
  std::set<std::size_t> needed;
  for (std::size_t frame = frames.first; frame <= frames.last; ++frame)
    needed.merge(exposure_.missingProbes(timeOf(frame)));
  ByteWriter found;
  std::size_t turn = 0;
  for (const std::size_t number : needed) {
    if (turn++ % team.size() == team.rank()) found.put(number).putList(probe(number));
  }
  if (!team.leads()) team.sendToLeader(found.bytes);
  for (unsigned rank = 1; team.leads() && rank < team.size(); ++rank) found.bytes += team.receiveFrom(rank);
  const std::string all = team.broadcast(found.bytes);
  for (ByteReader reader(all); !reader.isAtEnd();) {
    const auto number = reader.get<std::size_t>();
    if (auto readings = reader.getList<Exposure::Readings>(); !readings.empty())
      exposure_.add(number, std::move(readings));
  }
}

std::unique_ptr<Render> FrameTracer::trace(std::size_t frame) {
  if (stop_.stop_requested()) return nullptr;
  const double time = timeOf(frame);
  Scene still = validStillAt(scene_, time);
  if (Exposure::isAutomatic(still)) {
    for (const std::size_t number : exposure_.missingProbes(time)) {
      exposure_.add(number, probe(number));
      if (stop_.stop_requested()) return nullptr;
    }
    exposure_.apply(still, time);
  }
  std::unique_ptr<Render> render = start(still, time);
  return traceToLimit(*render) ? std::move(render) : nullptr;
}

}  // namespace gb
