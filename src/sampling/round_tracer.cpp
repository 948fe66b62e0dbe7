#include "sampling/round_tracer.h"

#include <utility>

#include "base/bytes.h"
#include "base/error.h"
#include "base/explain.h"
#include "film/memory.h"
#include "sampling/sampler.h"

namespace gb {
namespace {

// Raise the number whenever a saved sampler would be read or continued differently. Older checkpoints then
// keep their counts as a merged film, and learn again.
constexpr std::string_view kStateVersion = "cells and walkers 3";

std::vector<std::unique_ptr<Sampler>> makeSamplers(const Plan& plan, std::string_view state,
                                                   Communicator& ranks, bool inBackground) {
  std::vector<std::unique_ptr<Sampler>> samplers;
  samplers.reserve(plan.traces.size());
  for (std::size_t index = 0; index < plan.traces.size(); ++index) {
    const std::span<const TracePlan> moments = plan.momentsOf(index);
    samplers.push_back(moments.front().sampler.policy == Policy::kWalkers
                           ? makeWalkSampler(moments, ranks)
                           : makeCellSampler(moments, ranks, inBackground));
  }
  if (state.empty()) return samplers;
  ByteReader reader(state);
  requireSound(reader.getList<std::string>() == kStateVersion);
  for (const std::unique_ptr<Sampler>& sampler : samplers) {
    sampler->restore(reader);
    requireSound(sampler->samples() == samplers.front()->samples());
  }
  return samplers;
}

}  // namespace

RoundTracer::RoundTracer(Plan plan, const TraceOptions& options, const MakeEngine& makeEngine,
                         bool planInBackground)
    : plan_(std::move(plan)),
      ranks_(*options.ranks),
      film_(options.counts.film ? options.counts.film : allocateFilm(plan_.film, options.otherBytes)) {
  if (isExplaining() && !options.preview) explain(plan_.describe());
  const bool holdsOtherCounts = options.counts.film || ranks_.size() > 1;
  for (std::unique_ptr<Sampler>& sampler :
       makeSamplers(plan_, options.counts.samplerState, ranks_, planInBackground)) {
    const std::size_t index = traces_.size();
    samples_ = samplesInFilm_ = sampler->samples();
    traces_.push_back(
        {std::move(sampler), makeEngine(plan_.traces[index], film_->histogram(index), holdsOtherCounts)});
  }
}

bool RoundTracer::canContinue(const Scene& scene, const Counts& counts) {
  const Plan plan(scene, FastPaths::kAll);
  try {
    return plan.film == counts.film->shape() &&
           makeSamplers(plan, counts.samplerState, soloCommunicator(), false).front()->samples() ==
               counts.samples;
  } catch (const InputError&) {
    return false;
  }
}

void RoundTracer::giveUpEngines() {
  traces_.clear();
  samples_ = samplesInFilm_;
}

bool RoundTracer::drain(const std::stop_token& stop) {
  bool wasEnough = true;
  for (const Trace& trace : traces_) wasEnough = trace.engine->drain(stop) && wasEnough;
  return wasEnough;
}

template <class Work>
void RoundTracer::guarded(const Work& work) {
  try {
    work();
  } catch (const DeviceError&) {
    giveUpEngines();
    throw;
  }
}

void RoundTracer::traceUpTo(std::uint64_t samples, const std::stop_token& stop) {
  if (traces_.empty() || samples <= samples_) return;
  guarded([&] {
    for (const Trace& trace : traces_) trace.sampler->queue(*trace.engine, samples, stop);
    drain(stop);
    if (ranks_.isAnyStopped(stop)) return;
    for (const Trace& trace : traces_) trace.sampler->settle(*trace.engine);
    samples_ = samples;
  });
}

Priors RoundTracer::priors() const {
  Priors learnt;
  for (const Trace& trace : traces_) learnt.push_back(trace.sampler->prior());
  return learnt;
}

std::array<double, 2> RoundTracer::sampleWeightsOf(std::size_t trace) const {
  const double pointsPerHit = plan_.traces[trace].view.mirrors() ? 2 : 1;
  const auto [even, odd] = traces_[trace].sampler->sampleWeights();
  check(isAmount(even) && isAmount(odd), "a sample weight is finite and not negative");
  return {even * pointsPerHit, odd * pointsPerHit};
}

const Film& RoundTracer::film() {
  if (samplesInFilm_ == samples_) return *film_;
  // A film that is fetched in part stands for no number of samples.
  samplesInFilm_ = 0;
  guarded([&] {
    for (std::size_t index = 0; index < traces_.size(); ++index) {
      traces_[index].engine->updateHistogram();
      ranks_.moveToLeader(film_->histogram(index).counters());
      film_->histogram(index).setSampleWeights(sampleWeightsOf(index));
    }
  });
  samplesInFilm_ = samples_;
  return *film_;
}

Counts RoundTracer::counts() {
  film();
  ByteWriter state;
  if (!traces_.empty()) state.putList(kStateVersion);
  guarded([&] {
    for (const Trace& trace : traces_) trace.sampler->save(*trace.engine, state);
  });
  return {film_, samples_, std::move(state.bytes)};
}

}  // namespace gb
