#include "gpu/gpu_backend.h"

#include <algorithm>
#include <atomic>
#include <deque>

#include "base/parallel.h"
#include "base/stopwatch.h"
#include "gpu/costs.h"
#include "gpu/deep_runner.h"
#include "gpu/escape_runner.h"
#include "gpu/gpu_runner.h"
#include "sampling/round_tracer.h"

namespace gb {
namespace {

// Work is cut into this many parts for each of several devices, so that a faster one can take more.
constexpr unsigned kPartsPerDevice = 4;

// Each device has a whole histogram and a thread of its own; the first has the caller's.
class GpuEngine final : public TraceEngine {
 public:
  GpuEngine(std::deque<GpuWorkspace>& workspaces, const TracePlan& plan, Histogram& histogram,
            bool holdsOtherCounts)
      : histogram_(histogram), movesCounts_(holdsOtherCounts || workspaces.size() > 1) {
    for (GpuWorkspace& workspace : workspaces) runners_.emplace_back(workspace, plan);
  }

  void trace(const Round& round, const Batch& batch, const std::stop_token& stop) override {
    constexpr std::uint64_t kWorthWaitingFor = 1U << 26U;
    if (devices() == 1 || std::uint64_t{batch.cellCount} * batch.passCount < kWorthWaitingFor) {
      const uint parts = std::min(devices(), batch.cellCount);
      for (uint part = 0; part < parts; ++part) runners_[part].trace(round, partOf(batch, part, parts), stop);
      return;
    }
    const uint parts = std::min(kPartsPerDevice * devices(), batch.cellCount);
    parallelFor(devices(), parts, [&](std::size_t part, unsigned device) {
      runners_[device].trace(round, partOf(batch, static_cast<uint>(part), parts), stop);
      runners_[device].drain(stop);
    });
  }

  void putWalkers(Walkers walkers, std::span<const Cell> cells, const std::stop_token& stop) override {
    if (devices() == 1) return runners_.front().putWalkers(walkers, cells, stop);
    onThreads(devices(), [&](unsigned device) {
      runners_[device].putWalkers(dealt(walkers, device, devices()), cells, stop);
    });
  }

  void walk(const WalkStage<double>& stage, const std::stop_token& stop) override {
    onThreads(devices(), [&](unsigned device) { runners_[device].walk(stage, stop); });
  }

  WalkResult takeWalkers(const std::stop_token& stop) override {
    std::vector<WalkResult> parts(devices());
    onThreads(devices(), [&](unsigned device) { parts[device] = runners_[device].takeWalkers(stop); });
    return collected(std::move(parts));
  }

  void flush(bool fetchesTallies) override {
    for (GpuRunner& runner : runners_) runner.flush(fetchesTallies);
  }

  bool drain(const std::stop_token& stop) override {
    std::atomic<bool> wasEnough = true;
    onThreads(devices(), [&](unsigned device) {
      if (!runners_[device].drain(stop)) wasEnough = false;
    });
    return wasEnough;
  }

  void useMoment(const TracePlan& moment) override {
    for (GpuRunner& runner : runners_) runner.useMoment(moment);
  }

  Tallies takeTallies() override {
    Tallies sum;
    for (GpuRunner& runner : runners_) runner.moveTalliesInto(sum);
    return sum;
  }

  void updateHistogram() override {
    for (GpuRunner& runner : runners_) runner.fetchCounters(histogram_.counters(), movesCounts_);
  }

  // Null unless one GPU holds all the counts.
  [[nodiscard]] FilmReader* reader() const {
    return movesCounts_ ? nullptr : &runners_.front().gpu().filmReader();
  }
  [[nodiscard]] const std::uint64_t* counters() const {
    return runners_.front().counters().as<const std::uint64_t>();
  }

 private:
  [[nodiscard]] unsigned devices() const { return static_cast<unsigned>(runners_.size()); }

  Histogram& histogram_;
  // If not, the one device keeps all counts, and the histogram is a copy.
  bool movesCounts_;
  std::deque<GpuRunner> runners_;
};

// Also says where on the GPU its film lies.
class GpuTracer final : public RoundTracer {
 public:
  GpuTracer(Plan plan, const TraceOptions& options, const MakeEngine& makeEngine)
      : RoundTracer(std::move(plan), options, makeEngine, true), preview_(options.preview) {}

  DeviceFilm* onDevice() override {
    if (engineOf(0) == nullptr || gpuEngine(0).reader() == nullptr) return nullptr;
    if (onDevice_) return &*onDevice_;
    std::vector<ChannelReader> channels;
    channels.reserve(kSpectrumAndSum);
    for (const auto& [trace, planes] : plan().film.picturedSources())
      channels.push_back(
          plan().traces[trace].shape.reader(gpuEngine(trace).counters(), planes, sampleWeightsOf(trace)));
    return &onDevice_.emplace(*gpuEngine(0).reader(), plan().film, std::move(channels),
                              [this] { giveUpEngines(); });
  }

 private:
  [[nodiscard]] const GpuEngine& gpuEngine(std::size_t trace) const {
    return dynamic_cast<const GpuEngine&>(*engineOf(trace));
  }

  // A preview's frame is queued behind its samples, so that one wait serves for both.
  bool drain(const std::stop_token& stop) override {
    onDevice_.reset();
    DeviceFilm* film = preview_ && !stop.stop_requested() ? onDevice() : nullptr;
    if (preview_ && film != nullptr && film->canFilter(preview_->filtering))
      film->beginMeasuring(preview_->filtering);
    const bool wasEnough = RoundTracer::drain(stop);
    if (!wasEnough) onDevice_.reset();
    return wasEnough;
  }

  std::optional<PreviewOptions> preview_;
  std::optional<DeviceFilm> onDevice_;
};

class GpuBackend final : public Backend {
 public:
  GpuBackend(std::string name, std::vector<std::unique_ptr<Gpu>> gpus, const GpuOptions& options)
      : name_(std::move(name)),
        fastPaths_(options.allowFastPaths ? gpus.front()->traits().fastPaths : FastPaths::kNone) {
    for (std::unique_ptr<Gpu>& gpu : gpus) {
      speed_ += gpu->traits().speed;
      doubleSpeed_ += gpu->traits().doubleSpeed;
      device_ += (device_.empty() ? "" : " + ") + gpu->traits().name;
      deepRunners_.emplace_back(workspaces_.emplace_back(std::move(gpu), options));
    }
  }

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::string device() const override { return device_; }

  [[nodiscard]] std::optional<double> leastGpuRate(const Scene& scene) const override {
    // What a sample costs at least, with the waits around it.
    constexpr double kLeastCost = 500;
    const auto rateOf = [&](const OrbitPlan& orbit, int limit, int pointCost, bool wide) {
      const double cost = static_cast<double>(limit) * (stepCost(orbit, false) + pointCost) / kWarpLanes;
      return (wide ? doubleSpeed_ : speed_) / std::max(cost, kLeastCost);
    };
    if (scene.mode == Mode::kEscapeTime) {
      const EscapePlan plan(scene, {}, fastPaths_);
      return rateOf(plan.orbit, plan.limit, 0, plan.wide);
    }
    double seconds = 0;
    for (const TracePlan& trace : Plan(scene, fastPaths_).traces)
      seconds += 1 / rateOf(trace.orbit, trace.counting.limit, kPointCost, trace.width != Width::kSingle);
    return 1 / seconds;
  }

  // The cards take turns, and their rates are added.
  std::optional<double> bareAddsPerSecond(unsigned log2Counters, double seconds) override {
    constexpr uint kMostAddsEach = 16384;
    double rate = 0;
    for (GpuWorkspace& workspace : workspaces_) {
      Gpu& gpu = workspace.gpu();
      const std::shared_ptr<GpuBuffer> counters =
          workspace.buffer(Purpose::kOutput, sizeof(std::uint64_t) << log2Counters);
      const KernelChoice kernel{.task = KernelTask::kScatter};
      const uint warps = gpu.warpCount(false, kQuadratic);
      ScatterJob job{counters->as<std::uint64_t>(), 32 - log2Counters, 16};
      gpu.prepare(kernel, *counters, true);
      double best = 0;
      for (const Stopwatch all; best == 0 || all.seconds() < seconds;) {
        const Stopwatch one;
        gpu.launch(kernel, std::as_writable_bytes(std::span(&job, 1)),
                   {.queues = counters.get(), .output = counters.get()}, warps);
        gpu.finish();
        best = std::max(best, static_cast<double>(job.addsEach) * warps * kWarpLanes / one.seconds());
        if (one.seconds() < workspace.options().launchSeconds / 2)
          job.addsEach = std::min(2 * job.addsEach, kMostAddsEach);
      }
      rate += best;
    }
    return rate;
  }

  std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) override {
    const auto makeEngine = [&](const TracePlan& trace, Histogram& histogram, bool holdsOtherCounts) {
      return std::make_unique<GpuEngine>(workspaces_, trace, histogram, holdsOtherCounts);
    };
    TraceOptions own = options;
    own.largeRounds = options.largeRounds.value_or(true);
    return std::make_unique<GpuTracer>(Plan(scene, fastPaths_, own), own, makeEngine);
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
    const bool isPerturbed = deep_.isNeededFor(scene);
    const EscapePlan plan(scene, rows, fastPaths_);
    const auto devices = static_cast<unsigned>(workspaces_.size());
    const std::size_t share =
        std::clamp<std::size_t>(devices == 1 ? rows.count : rows.count / devices / kPartsPerDevice, 1,
                                mostEscapeRows(scene.image.columns()));
    parallelFor(devices, (rows.count + share - 1) / share, [&](std::size_t part, unsigned device) {
      if (stop.stop_requested()) return;
      EscapeRows own = rows;
      own.first += part * share;
      own.count = std::min(share, rows.count - part * share);
      isPerturbed ? deepRunners_[device].trace(deep_, scene, own, map, stop)
                  : traceEscapeRows(workspaces_[device], plan, own.first, own.count, map, stop);
    });
  }

 private:
  std::string name_;
  std::string device_;
  FastPaths fastPaths_;
  double speed_ = 0;
  double doubleSpeed_ = 0;
  std::deque<GpuWorkspace> workspaces_;
  DeepPlanner deep_;
  std::deque<DeepRunner> deepRunners_;
};

}  // namespace

std::unique_ptr<Backend> openGpuBackend(std::string name, std::vector<std::unique_ptr<Gpu>> gpus,
                                        const GpuOptions& options) {
  return std::make_unique<GpuBackend>(std::move(name), std::move(gpus), options);
}

}  // namespace gb
