#include "backend/table_tracer.h"

namespace gb {

TableTracer::TableTracer(Plan plan, const MakeEngine& makeEngine, bool planInBackground)
    : plan_(std::move(plan)), film_(allocateFilm(plan_.film)) {
  for (std::size_t index = 0; index < plan_.traces.size(); ++index) {
    const TracePlan& trace = plan_.traces[index];
    traces_.push_back({std::make_unique<Sampler>(trace.sampler, planInBackground), makeEngine(trace, film_.histogram(index))});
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
        for (const Batch& batch : sampler->take(samples - sampler->samples())) engine->trace(sampler->round(), batch, stop);
        if (!sampler->awaitsTallies()) continue;
        engine->drain(stop);
        if (!stop.stop_requested()) sampler->learn(engine->takeTallies());
      }
      engine->drain(stop);
      samples_ = sampler->samples();
    }
  });
}

const Film& TableTracer::film() {
  guarded([&] {
    for (std::size_t index = 0; index < traces_.size() && samplesInFilm_ != samples_; ++index) {
      traces_[index].engine->updateHistogram();
      const double pointsPerHit = plan_.traces[index].view.mirrors() ? 2 : 1;
      const auto [even, odd] = traces_[index].sampler->exposure();
      film_.histogram(index).setExposure({even * pointsPerHit, odd * pointsPerHit});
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
