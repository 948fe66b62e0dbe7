#include "backend/table_tracer.h"

namespace gb {

TableTracer::TableTracer(Plan plan, const MakeEngine& makeEngine, bool planInBackground)
    : plan_(std::move(plan)), film_(allocateFilm(plan_.film)) {
  for (std::size_t index = 0; index < plan_.traces.size(); ++index) {
    const TracePlan& trace = plan_.traces[index];
    traces_.push_back({std::make_unique<Sampler>(trace.sampler, planInBackground),
                       makeEngine(trace, film_.histogram(index))});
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

void TableTracer::traceUpTo(std::uint64_t samples, const std::stop_token& stop) {
  guarded([&] {
    for (auto& [sampler, engine] : traces_) {
      while (sampler->samples() < samples && !stop.stop_requested()) {
        for (const Batch& batch : sampler->take(samples - sampler->samples()))
          engine->trace(sampler->round(), batch, stop);
        if (!sampler->awaitsTallies()) continue;
        engine->drain(stop);
        if (!stop.stop_requested()) sampler->learn(engine->takeTallies());
      }
      engine->drain(stop);
      samples_ = sampler->samples();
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
  guarded([&] {
    for (std::size_t index = 0; index < traces_.size() && samplesInFilm_ != samples_; ++index) {
      traces_[index].engine->updateHistogram();
      film_.histogram(index).setExposure(exposureOf(index));
    }
  });
  samplesInFilm_ = samples_;
  return film_;
}

Film TableTracer::finish() {
  film();
  traces_.clear();
  return std::move(film_);
}

}  // namespace gb
