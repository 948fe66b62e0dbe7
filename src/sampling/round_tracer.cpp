#include "sampling/round_tracer.h"

#include <algorithm>
#include <utility>

#include "base/bytes.h"
#include "film/memory.h"
#include "sampling/cell_sampler.h"
#include "sampling/walk_sampler.h"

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
      ofPreview_(options.preview && options.largeRounds.value_or(false)
                     ? std::optional(options.preview->filtering)
                     : std::nullopt),
      film_(options.counts.film ? options.counts.film : allocateFilm(plan_.film, options.otherBytes)) {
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

template <class Work>
void RoundTracer::guarded(const Work& work) {
  try {
    work();
  } catch (const DeviceError&) {
    traces_.clear();
    measures_.reset();
    samples_ = samplesInFilm_;
    throw;
  }
}

void RoundTracer::traceUpTo(std::uint64_t samples, const std::stop_token& stop) {
  if (traces_.empty() || samples <= samples_) return;
  measures_.reset();
  guarded([&] {
    for (const Trace& trace : traces_) trace.sampler->queue(*trace.engine, samples, stop);
    // A preview's frame is queued behind its samples, so that one wait serves for both.
    bool isMeasured = ofPreview_ && canFrame(*ofPreview_) && !stop.stop_requested();
    if (isMeasured) reader()->beginMeasuring(channelsOnDevice(), measuredWith_ = ofPreview_);
    for (const Trace& trace : traces_) isMeasured = trace.engine->drain(stop) && isMeasured;
    if (stop.stop_requested()) return;
    for (const Trace& trace : traces_) trace.sampler->settle(*trace.engine);
    if (isMeasured) measures_ = reader()->endMeasuring();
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
  return {even * pointsPerHit, odd * pointsPerHit};
}

FilmReader* RoundTracer::reader() const {
  return traces_.empty() ? nullptr : traces_.front().engine->residence().reader;
}

std::vector<ChannelReader> RoundTracer::channelsOnDevice() const {
  std::vector<ChannelReader> channels;
  channels.reserve(plan_.film.channels.size());
  for (const auto& [trace, planes] : plan_.film.channels)
    channels.push_back(plan_.traces[trace].shape.reader(traces_[trace].engine->residence().counters, planes,
                                                        sampleWeightsOf(trace)));
  return channels;
}

bool RoundTracer::canFrame(const Filtering& filtering) const {
  return reader() != nullptr &&
         (filtering.strength == 0 || plan_.film.histograms.front().halfBufferShift == 0);
}

const FilmMeasures& RoundTracer::measures(const std::optional<Filtering>& ofFrame) {
  const bool wasFiltered = measuredWith_ && measuredWith_->strength > 0;
  if (measures_ && (ofFrame ? ofFrame == measuredWith_ : !wasFiltered)) return *measures_;
  measures_.reset();
  FilmMeasures measured;
  guarded([&] {
    reader()->beginMeasuring(channelsOnDevice(), measuredWith_ = ofFrame);
    measured = reader()->endMeasuring();
  });
  return measures_.emplace(std::move(measured));
}

std::optional<double> RoundTracer::noise() {
  return reader() != nullptr ? plan_.film.noiseOf((measures_ ? *measures_ : measures({})).noise)
                             : Tracer::noise();
}

std::vector<Levels> RoundTracer::levels(unsigned threads, bool extremesOnly) {
  return reader() != nullptr ? measures({}).levels : Tracer::levels(threads, extremesOnly);
}

std::optional<Picture> RoundTracer::devicePicture(const Scene& look, int depth) {
  const Filtering filtering = filteringOf(look);
  if (!canFrame(filtering)) return std::nullopt;
  const std::optional ofFrame = filtering.strength > 0 ? std::optional(filtering) : std::nullopt;
  const DeviceFrame* frame = ofFrame ? measures(ofFrame).frame.get() : nullptr;
  const ToneTables tone(look, hasAutomaticLevels(look)
                                  ? measures(ofFrame).levels
                                  : std::vector(plan_.film.channels.size(), Levels({}, {})));
  std::optional<Picture> picture;
  guarded([&] { picture = reader()->develop(channelsOnDevice(), frame, tone, depth); });
  return picture;
}

std::optional<FilmMeasures> RoundTracer::deviceFrame(const Filtering& filtering) {
  return canFrame(filtering) ? std::optional(measures(filtering)) : std::nullopt;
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
