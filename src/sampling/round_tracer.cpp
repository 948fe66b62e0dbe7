#include "sampling/round_tracer.h"

#include <algorithm>
#include <utility>

#include "base/bytes.h"
#include "film/memory.h"
#include "sampling/redistribution.h"

namespace gb {
namespace {

// Raise the number whenever a saved sampler would be read or continued differently. Older checkpoints then
// keep their counts as a merged film, and learn again.
constexpr std::string_view kStateVersion = "cell table 2";

std::vector<std::unique_ptr<Sampler>> makeSamplers(const Plan& plan, std::string_view state,
                                                   bool inBackground) {
  std::vector<std::unique_ptr<Sampler>> samplers;
  samplers.reserve(plan.traces.size());
  for (const TracePlan& trace : plan.traces)
    samplers.push_back(std::make_unique<Sampler>(trace.sampler, inBackground));
  if (state.empty()) return samplers;
  ByteReader reader(state);
  requireSound(reader.getList<std::string>() == kStateVersion);
  for (const std::unique_ptr<Sampler>& sampler : samplers) {
    sampler->restore(reader);
    requireSound(sampler->samples() == samplers.front()->samples());
  }
  return samplers;
}

// Every rank runs the same sampler, on the tallies of all.
Tallies sumOverRanks(Communicator& ranks, Tallies tallies) {
  if (ranks.size() == 1) return tallies;
  if (!ranks.leads()) ranks.sendToLeader(tallies.bytes());
  for (unsigned rank = 1; ranks.leads() && rank < ranks.size(); ++rank)
    tallies.add(Tallies::of(ranks.receiveFrom(rank)));
  return Tallies::of(ranks.broadcast(tallies.bytes()));
}

void requireSameTable(Communicator& ranks, const Round& round) {
  const std::string own = std::to_string(fingerprintOf(bytesOf<Cell>(round.table.cells)));
  if (ranks.broadcast(own) != own)
    throw std::runtime_error("this rank samples differently from the first; all must run the same build");
}

// How many samples a moment gets at a time: whole passes, each of which is a fair picture. Turns grow with
// the work so far, because a device has to run empty between them.
std::uint64_t turnLength(const Sampler& sampler) {
  constexpr std::uint64_t kLeastPairs = 2;
  constexpr std::uint64_t kTurnsSoFar = 96;
  constexpr std::uint64_t kEfficientSamples = 32768;
  const std::uint64_t pair = 2 * sampler.round().table.cells.size();
  const std::uint64_t early = std::min(sampler.samples() / 4, kEfficientSamples);
  return pair * std::max(kLeastPairs, std::max(early, sampler.samples() / kTurnsSoFar) / pair);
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
       makeSamplers(plan_, options.counts.samplerState, planInBackground)) {
    const std::size_t index = traces_.size();
    samples_ = samplesInFilm_ = sampler->samples();
    traces_.push_back({std::move(sampler),
                       makeEngine(plan_.traces[index], film_->histogram(index), holdsOtherCounts), samples_,
                       samples_});
  }
}

bool RoundTracer::canContinue(const Scene& scene, const Counts& counts) {
  const Plan plan(scene, FastPaths::kAll);
  try {
    return plan.film == counts.film->shape() &&
           makeSamplers(plan, counts.samplerState, false).front()->samples() == counts.samples;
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

std::uint64_t RoundTracer::prepare(std::size_t index, const std::stop_token& stop) {
  Trace& trace = traces_[index];
  Sampler& sampler = *trace.sampler;
  // The device is kept busy with the end of this round while the next is being planned.
  if (sampler.isRoundOver()) {
    trace.engine->drain(stop);
    trace.roundStart = trace.settledAt = sampler.samples();
    trace.findsInRound = 0;
  }
  const std::uint64_t roundEnd = sampler.enterRound();
  if (ranks_.size() > 1 && std::exchange(trace.agreedRound, sampler.round().number) != sampler.round().number)
    requireSameTable(ranks_, sampler.round());
  std::uint64_t end = roundEnd;
  if (sampler.round().listsFinds()) {
    // A pass is as likely as any other of its round to find something, so this many will find far fewer than
    // fit.
    const std::uint64_t samplesPerFind =
        std::max<std::uint64_t>(1, (trace.settledAt - trace.roundStart) / (4 * trace.findsInRound + 64));
    end = std::min(end, trace.settledAt + kMostFinds * samplesPerFind);
  }
  if (plan_.moments.empty()) return end;
  if (sampler.samples() >= trace.turnEnd) {
    trace.engine->drain(stop);
    trace.engine->useMoment(plan_.moments[index][trace.turns++ % plan_.moments[index].size()]);
    trace.turnEnd = std::min(roundEnd, sampler.samples() + turnLength(sampler));
  }
  return std::min(end, trace.turnEnd);
}

void RoundTracer::settle(std::size_t index, const std::stop_token& stop) {
  Trace& trace = traces_[index];
  Sampler& sampler = *trace.sampler;
  Tallies tallies = trace.engine->takeTallies();
  const std::vector<Find> finds = trace.engine->takeFinds();
  tallies.finds = finds.size();
  BoxTracer boxes(*trace.engine, sampler.batchOfPasses(0, 1), trace.chainTables, stop);
  if (!finds.empty()) redistribute(finds, sampler.round(), plan_.traces[index], boxes);
  tallies.chainSamples = boxes.samples();
  if (stop.stop_requested()) return;
  tallies = sumOverRanks(ranks_, std::move(tallies));
  trace.findsInRound += tallies.finds;
  trace.settledAt = sampler.samples();
  sampler.learn(tallies);
}

void RoundTracer::queue(std::size_t index, std::uint64_t samples, const std::stop_token& stop) {
  Sampler& sampler = *traces_[index].sampler;
  TraceEngine& engine = *traces_[index].engine;
  while (sampler.samples() < samples && !stop.stop_requested()) {
    const std::uint64_t end = std::min(samples, prepare(index, stop));
    for (const Batch& batch : sampler.take(end - sampler.samples())) {
      const Batch own = partOf(batch, ranks_.rank(), ranks_.size());
      if (own.cellCount > 0) engine.trace(sampler.round(), own, stop);
    }
    const bool hasFinds = sampler.round().listsFinds() && sampler.samples() == end;
    const bool hasTallies = sampler.awaitsTallies() && !ofPreview_;
    if ((!hasFinds && !hasTallies) || stop.stop_requested()) continue;
    engine.flush(true);
    engine.drain(stop);
    if (!stop.stop_requested()) settle(index, stop);
  }
  if (!stop.stop_requested()) engine.flush(sampler.awaitsTallies());
}

void RoundTracer::traceUpTo(std::uint64_t samples, const std::stop_token& stop) {
  if (traces_.empty() || samples <= samples_) return;
  measures_.reset();
  guarded([&] {
    for (std::size_t index = 0; index < traces_.size(); ++index) queue(index, samples, stop);
    // A preview's frame is queued behind its samples, so that one wait serves for both.
    bool isMeasured = ofPreview_ && canFrame(*ofPreview_) && !stop.stop_requested();
    if (isMeasured) reader()->beginMeasuring(channelsOnDevice(), measuredWith_ = ofPreview_);
    for (const Trace& trace : traces_) isMeasured = trace.engine->drain(stop) && isMeasured;
    if (stop.stop_requested()) return;
    for (std::size_t index = 0; index < traces_.size(); ++index) {
      const Sampler& sampler = *traces_[index].sampler;
      // A preview in steps may end at any of them.
      const bool mayEnd =
          plan_.traces[index].sampler.previewSamples > 0 && !ofPreview_ && sampler.keepsTallies();
      if (sampler.awaitsTallies() || mayEnd) settle(index, stop);
    }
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
    for (std::size_t index = 0; index < traces_.size(); ++index) {
      if (traces_[index].sampler->keepsTallies()) settle(index, {});
      traces_[index].sampler->save(state);
    }
  });
  return {film_, samples_, std::move(state.bytes)};
}

}  // namespace gb
