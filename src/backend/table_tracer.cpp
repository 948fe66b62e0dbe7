#include "backend/table_tracer.h"

#include <algorithm>
#include <utility>

#include "base/bytes.h"
#include "film/memory.h"

namespace gb {
namespace {

// Raise the number whenever a saved sampler would be read or continued differently. Older checkpoints then
// keep their counts in a pool, and learn again.
constexpr std::string_view kStateVersion = "cell table 1";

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
Tallies sumOverTeam(Team& team, Tallies tallies) {
  if (team.size() == 1) return tallies;
  if (!team.leads()) team.sendToLeader(tallies.bytes());
  for (unsigned rank = 1; team.leads() && rank < team.size(); ++rank)
    tallies.add(Tallies::of(team.receiveFrom(rank)));
  return Tallies::of(team.broadcast(tallies.bytes()));
}

void requireSameTable(Team& team, const Round& round) {
  const std::string own = std::to_string(fingerprintOf(bytesOf<Cell>(round.table.cells)));
  if (team.broadcast(own) != own)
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

TableTracer::TableTracer(Plan plan, const TraceOptions& options, const MakeEngine& makeEngine,
                         bool planInBackground)
    : plan_(std::move(plan)),
      team_(*options.team),
      film_(options.counts.film ? options.counts.film : allocateFilm(plan_.film, options.otherBytes)) {
  const bool holdsOtherCounts = options.counts.film || team_.size() > 1;
  for (std::unique_ptr<Sampler>& sampler :
       makeSamplers(plan_, options.counts.samplerState, planInBackground)) {
    const std::size_t index = traces_.size();
    samples_ = samplesInFilm_ = sampler->samples();
    traces_.push_back(
        {std::move(sampler), makeEngine(plan_.traces[index], film_->histogram(index), holdsOtherCounts)});
  }
}

bool TableTracer::canContinue(const Scene& scene, const Counts& counts) {
  const Plan plan(scene, true);
  try {
    return plan.film == counts.film->shape() &&
           makeSamplers(plan, counts.samplerState, false).front()->samples() == counts.samples;
  } catch (const InputError&) {
    return false;
  }
}

template <class Work>
void TableTracer::guarded(const Work& work) {
  try {
    work();
  } catch (const DeviceError&) {
    traces_.clear();
    samples_ = samplesInFilm_;
    throw;
  }
}

std::uint64_t TableTracer::prepare(std::size_t index, const std::stop_token& stop) {
  Trace& trace = traces_[index];
  Sampler& sampler = *trace.sampler;
  const std::uint64_t roundEnd = sampler.enterRound();
  if (team_.size() > 1 && std::exchange(trace.agreedRound, sampler.round().number) != sampler.round().number)
    requireSameTable(team_, sampler.round());
  if (plan_.moments.empty()) return roundEnd;
  if (sampler.samples() >= trace.turnEnd) {
    trace.engine->drain(stop);
    trace.engine->useMoment(plan_.moments[index][trace.turns++ % plan_.moments[index].size()]);
    trace.turnEnd = std::min(roundEnd, sampler.samples() + turnLength(sampler));
  }
  return trace.turnEnd;
}

void TableTracer::traceUpTo(std::uint64_t samples, const std::stop_token& stop) {
  guarded([&] {
    for (std::size_t index = 0; index < traces_.size(); ++index) {
      Sampler& sampler = *traces_[index].sampler;
      TraceEngine& engine = *traces_[index].engine;
      while (sampler.samples() < samples && !stop.stop_requested()) {
        const std::uint64_t end = std::min(samples, prepare(index, stop));
        for (const Batch& batch : sampler.take(end - sampler.samples())) {
          const Batch own = partOf(batch, team_.rank(), team_.size());
          if (own.cellCount > 0) engine.trace(sampler.round(), own, stop);
        }
        if (!sampler.awaitsTallies()) continue;
        engine.drain(stop);
        if (!stop.stop_requested()) sampler.learn(sumOverTeam(team_, engine.takeTallies()));
      }
      engine.drain(stop);
      samples_ = sampler.samples();
    }
  });
}

Lessons TableTracer::lessons() const {
  Lessons learnt;
  for (const Trace& trace : traces_) learnt.push_back(trace.sampler->round().lesson);
  return learnt;
}

std::array<double, 2> TableTracer::exposureOf(std::size_t trace) const {
  const double pointsPerHit = plan_.traces[trace].view.mirrors() ? 2 : 1;
  const auto [even, odd] = traces_[trace].sampler->exposure();
  return {even * pointsPerHit, odd * pointsPerHit};
}

std::shared_ptr<const DeviceFrame> TableTracer::deviceFrame() {
  Gpu* gpu = traces_.empty() ? nullptr : traces_.front().engine->residence().first;
  if (gpu == nullptr) return nullptr;
  std::vector<ChannelReader> channels;
  for (const auto& [trace, planes] : plan_.film.channels) {
    const auto [even, odd] = exposureOf(trace);
    const GpuBuffer* counters = traces_[trace].engine->residence().second;
    channels.push_back(
        plan_.traces[trace].shape.reader(counters->as<const std::uint64_t>(), planes, even + odd));
  }
  return gpu->resolve(channels);
}

const Film& TableTracer::film() {
  if (samplesInFilm_ == samples_) return *film_;
  // A film that is fetched in part stands for no number of samples.
  samplesInFilm_ = 0;
  guarded([&] {
    for (std::size_t index = 0; index < traces_.size(); ++index) {
      traces_[index].engine->updateHistogram();
      team_.moveToLeader(film_->histogram(index).counters());
      film_->histogram(index).setExposure(exposureOf(index));
    }
  });
  samplesInFilm_ = samples_;
  return *film_;
}

Counts TableTracer::counts() {
  film();
  ByteWriter state;
  if (!traces_.empty()) state.putList(kStateVersion);
  guarded([&] {
    for (const Trace& trace : traces_) {
      if (trace.sampler->keepsTallies())
        trace.sampler->learn(sumOverTeam(team_, trace.engine->takeTallies()));
      trace.sampler->save(state);
    }
  });
  return {film_, samples_, std::move(state.bytes)};
}

}  // namespace gb
