#include "backend/cpu/cpu_backend.h"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <deque>
#include <utility>

#include "backend/cpu/deep_kernels.h"
#include "backend/cpu/vector_kernels.h"
#include "backend/cpu/walk_kernels.h"
#include "base/parallel.h"
#include "base/platform.h"
#include "base/stopwatch.h"
#include "deep/deep_planner.h"
#include "sampling/round_tracer.h"

namespace gb {
namespace {

class CpuEngine final : public TraceEngine {
 public:
  CpuEngine(const TracePlan& plan, Histogram& histogram, unsigned threads, unsigned threadsWithCounters)
      : plan_(&plan), counters_(histogram.counters().size()), workers_(threads), walkWorkers_(threads) {
    for (unsigned thread = 0; thread < threads; ++thread)
      sinks_.emplace_back(histogram, thread < threadsWithCounters);
  }

  void trace(const Round& round, const Batch& batch, const std::stop_token& stop) override {
    constexpr uint kSamplesPerShare = 2048;
    if (batch.learning != 0) tallies_.cells.resize(batch.tableSize);
    const BatchWork work{round, batch, tallies_.cells, stop};
    const uint share =
        std::clamp(kSamplesPerShare / batch.passCount, 1U, batch.cellCount / (8 * threads()) + 1);
    std::atomic<uint> next = 0;
    // Waking a thread takes about as long as this many samples do, unless their orbits are very long.
    constexpr std::uint64_t kSamplesWorthAThread = 256;
    const std::uint64_t worthwhile =
        1 + std::uint64_t{batch.cellCount} * batch.passCount / kSamplesWorthAThread;
    const auto used = static_cast<unsigned>(
        std::min({std::uint64_t{threads()}, std::uint64_t{batch.cellCount}, worthwhile}));
    onThreads(used, [&](unsigned thread) {
      if (!workers_[thread]) workers_[thread] = makeWorker(*plan_, sinks_[thread]);
      for (uint first = next.fetch_add(share); first < batch.cellCount && !stop.stop_requested();
           first = next.fetch_add(share)) {
        workers_[thread]->draw(work, first, std::min(first + share, batch.cellCount));
      }
      workers_[thread]->finish(work);
    });
    for (unsigned thread = 0; thread < used; ++thread) workers_[thread]->moveLightInto(tallies_.light);
  }

  void putWalkers(Walkers walkers, std::span<const Cell> cells, const std::stop_token& /*stop*/) override {
    walking_ = {std::move(walkers), {}};
    cells_.assign(cells.begin(), cells.end());
  }

  void walk(const WalkStage<double>& stage, const std::stop_token& stop) override {
    // A block's move waits for its longest orbit, so long orbits want large blocks. Small ones fit the cache.
    const std::size_t most = std::bit_ceil(
        std::clamp<std::size_t>(static_cast<std::size_t>(plan_->counting.limit) / 2, 1024, 16384));
    const std::size_t count = walking_.walkers.size();
    const std::size_t block =
        std::clamp<std::size_t>(std::bit_floor(count / threads()), kWalkersInAHand, most);
    if (block > walkCapacity_) {
      std::ranges::fill(walkWorkers_, nullptr);
      walkCapacity_ = block;
    }
    if (stage.task == kDescend) walking_.children.resize(count);
    parallelFor(threads(), (count + block - 1) / block, [&](std::size_t index, unsigned thread) {
      // From the end, which has the long orbits.
      const std::size_t end = count - index * block;
      const auto partOf = [&](std::span<Walker> all) {
        return all.empty() ? all : all.first(end).last(std::min(block, end));
      };
      if (!walkWorkers_[thread]) walkWorkers_[thread] = makeWalkWorker(*plan_, sinks_[thread], walkCapacity_);
      walkWorkers_[thread]->walk({stage, cells_, partOf(walking_.walkers), partOf(walking_.children), stop});
    });
  }

  WalkResult takeWalkers(const std::stop_token& /*stop*/) override { return std::exchange(walking_, {}); }

  void useMoment(const TracePlan& moment) override {
    plan_ = &moment;
    std::ranges::fill(workers_, nullptr);
    std::ranges::fill(walkWorkers_, nullptr);
  }

  Tallies takeTallies() override { return std::exchange(tallies_, {}); }

  void updateHistogram() override {
    constexpr std::size_t kBlock = 1U << 15U;
    parallelFor(threads(), (counters_ + kBlock - 1) / kBlock, [&](std::size_t block, unsigned /*thread*/) {
      for (HitSink& sink : sinks_) sink.flush(block * kBlock, (block + 1) * kBlock);
    });
  }

 private:
  [[nodiscard]] unsigned threads() const { return static_cast<unsigned>(workers_.size()); }

  const TracePlan* plan_;
  std::size_t counters_;
  std::deque<HitSink> sinks_;
  // For each thread, made when it first needs them.
  std::vector<std::unique_ptr<Worker>> workers_;
  std::vector<std::unique_ptr<WalkWorker>> walkWorkers_;
  std::size_t walkCapacity_ = 0;
  Tallies tallies_;
  WalkResult walking_;
  std::vector<Cell> cells_;
};

// As many as keep the whole render within 16 bytes for each pixel and layer, plus a fixed allowance.
unsigned threadsWithOwnCounters(const Plan& plan, std::uint64_t otherBytes, unsigned threads) {
  const std::uint64_t allowance = (plan.film.isSpectrum() ? 512U : 128U) << 20U;
  const std::uint64_t pixels = plan.film.histograms.front().image.pixels();
  const std::uint64_t promised = 16 * pixels * plan.film.channels.size() + allowance;
  const std::uint64_t budget = std::min(promised, memoryLimitBytes() / 4 * 3);
  std::uint64_t each = 0;
  for (const HistogramShape& shape : plan.film.histograms) each += HitSink::ownBytes(shape);
  const std::uint64_t spare = budget - std::min(budget, plan.film.bytes() + otherBytes);
  return static_cast<unsigned>(std::min<std::uint64_t>(threads, spare / std::max<std::uint64_t>(each, 1)));
}

class CpuBackend final : public Backend {
 public:
  CpuBackend(unsigned threads, bool allowFastPaths)
      : threads_(threads), fastPaths_(allowFastPaths ? FastPaths::kAll : FastPaths::kNone) {}

  [[nodiscard]] std::string name() const override { return "cpu"; }
  [[nodiscard]] std::string device() const override {
    return fmt::format("{} thread{}, {}", threads_, threads_ == 1 ? "" : "s", instructionSetName());
  }

  std::optional<double> bareAddsPerSecond(unsigned log2Counters, double seconds) override {
    constexpr uint kAddsAtOnce = 1U << 20U;
    std::atomic<std::uint64_t> adds = 0;
    const Stopwatch stopwatch;
    onThreads(threads_, [&](unsigned /*thread*/) {
      PageArray<std::uint16_t> own(std::size_t{1} << log2Counters);
      const std::span<std::uint16_t> counters = own.values();
      // Steps of the golden section never come near the last few places.
      for (uint place = 0; stopwatch.seconds() < seconds; adds += kAddsAtOnce) {
        GB_UNROLL_BY(8)
        for (uint add = 0; add < kAddsAtOnce; ++add)
          ++counters[(place += 0x9e3779b9U) >> (32 - log2Counters)];
      }
    });
    return static_cast<double>(adds) / stopwatch.seconds();
  }

  std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) override {
    Plan plan(scene, fastPaths_, options);
    const unsigned withCounters = threadsWithOwnCounters(plan, options.otherBytes, threads_);
    const auto makeEngine = [&](const TracePlan& trace, Histogram& histogram, bool /*holdsOtherCounts*/) {
      return std::make_unique<CpuEngine>(trace, histogram, threads_, withCounters);
    };
    return std::make_unique<RoundTracer>(std::move(plan), options, makeEngine, threads_ > 1);
  }

  [[nodiscard]] bool canContinue(const Scene& scene, const Counts& counts) const override {
    return RoundTracer::canContinue(scene, counts);
  }

  double prepareEscapes(const Scene& scene, bool isPreview, double seconds,
                        const std::stop_token& stop) override {
    return deep_.isNeededFor(scene) ? deep_.prepare(scene, isPreview, seconds, stop) : 1;
  }

  void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                    const std::stop_token& stop) override {
    if (prepareEscapes(scene, rows.isPreview, INFINITY, stop) < 1) return;
    if (deep_.isNeededFor(scene))
      return traceDeepRows(deep_.setupFor(scene, rows.across, rows.down), rows, threads_, map, stop);
    const EscapePlan plan(scene, rows, fastPaths_);
    // Enough to keep the vectors full, and few enough to stay in the cache and to keep every thread busy.
    constexpr std::size_t kStripPixels = 8192;
    const std::size_t stripRows =
        std::max<std::size_t>(1, std::min(kStripPixels / scene.image.columns(), rows.count / threads_ / 2));
    parallelFor(
        threads_, (rows.count + stripRows - 1) / stripRows, [&](std::size_t strip, unsigned /*thread*/) {
          const std::size_t offset = strip * stripRows;
          traceEscapeStrip(plan, rows.first + offset, std::min(stripRows, rows.count - offset), map, stop);
        });
  }

 private:
  unsigned threads_;
  FastPaths fastPaths_;
  DeepPlanner deep_;
};

}  // namespace

std::unique_ptr<Backend> openCpuBackend(unsigned threads, bool allowFastPaths) {
  return std::make_unique<CpuBackend>(threads, allowFastPaths);
}

double doubleOperationsPerSecond(unsigned threads) {
  // Two threads mostly share a core, which does two vectors a cycle.
  constexpr double kVectorsPerSecond = 3e9;
  return kVectorsPerSecond * threads * static_cast<double>(doublesPerVector());
}

}  // namespace gb
