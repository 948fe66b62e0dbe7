#include "backend/gpu/gpu_backend.h"

#include <algorithm>
#include <deque>

#include "backend/gpu/gpu_runner.h"
#include "backend/table_tracer.h"
#include "base/parallel.h"

namespace gb {
namespace {

using Gpus = std::vector<std::unique_ptr<Gpu>>;

// Each device has a whole histogram and a thread of its own; the first has the caller's.
class GpuEngine final : public TraceEngine {
 public:
  GpuEngine(const Gpus& gpus, const TracePlan& plan, Histogram& histogram, const GpuOptions& options)
      : histogram_(histogram) {
    for (const std::unique_ptr<Gpu>& gpu : gpus) runners_.emplace_back(*gpu, plan, options);
  }

  void trace(const Round& round, const Batch& batch, const std::stop_token& stop) override {
    // A faster card takes more parts.
    const uint parts = std::min(devices() == 1 ? 1 : 4 * devices(), batch.cellCount);
    parallelFor(devices(), parts, [&](std::size_t part, unsigned device) {
      runners_[device].trace(round, partOf(batch, static_cast<uint>(part), parts), stop);
    });
  }

  void drain(const std::stop_token& stop) override {
    onThreads(devices(), [&](unsigned device) { runners_[device].drain(stop); });
  }

  Tallies takeTallies() override {
    Tallies sum;
    for (GpuRunner& runner : runners_) runner.moveTalliesInto(sum);
    return sum;
  }

  void updateHistogram() override {
    constexpr std::size_t kPiece = 1U << 20U;
    const std::span<std::uint64_t> total = histogram_.counters();
    runners_.front().counters().read(0, std::as_writable_bytes(total));
    std::vector<std::uint64_t> piece;
    for (std::size_t device = 1; device < runners_.size(); ++device) {
      for (std::size_t first = 0; first < total.size(); first += kPiece) {
        piece.resize(std::min(kPiece, total.size() - first));
        runners_[device].counters().read(first * sizeof(std::uint64_t),
                                         std::as_writable_bytes(std::span(piece)));
        std::ranges::transform(piece, total.subspan(first), total.subspan(first).begin(), std::plus{});
      }
    }
  }

  std::pair<Gpu*, const GpuBuffer*> residence() override {
    if (devices() > 1) return {};
    return {&runners_.front().gpu(), &runners_.front().counters()};
  }

 private:
  [[nodiscard]] unsigned devices() const { return static_cast<unsigned>(runners_.size()); }

  Histogram& histogram_;
  std::deque<GpuRunner> runners_;
};

// Traces escape times on one device, as many rows at a time as it has room for.
class EscapeRunner {
 public:
  EscapeRunner(Gpu& gpu, const EscapePlan& plan, std::size_t width, const GpuOptions& options)
      : plan_(plan),
        width_(width),
        rowsAtOnce_(std::max<std::size_t>(1, 2 * std::size_t{gpu.laneCount()} / width)),
        launcher_(gpu, plan.orbit, KernelTask::kEscape, plan.wide, options.launchSeconds),
        orbits_(gpu.allocate(rowsAtOnce_ * width * sizeof(PausedOrbit))),
        results_(gpu.allocate(rowsAtOnce_ * width * sizeof(EscapeResult))) {}

  // Takes rows from `nextRow` until `endRow`.
  void run(std::atomic<std::size_t>& nextRow, std::size_t endRow, EscapeMap& map,
           const std::stop_token& stop) {
    for (std::size_t row = nextRow.fetch_add(rowsAtOnce_); row < endRow && !stop.stop_requested();
         row = nextRow.fetch_add(rowsAtOnce_)) {
      std::vector<EscapeResult> results(std::min(rowsAtOnce_, endRow - row) * width_);
      plan_.wide ? traceRows<double>(row, results.size(), stop) : traceRows<float>(row, results.size(), stop);
      results_->read(0, std::as_writable_bytes(std::span(results)));
      std::ranges::transform(results, map.times().subspan(row * width_).begin(), &EscapeResult::time);
      std::ranges::transform(results, map.smooth().subspan(row * width_).begin(), &EscapeResult::smoothValue);
    }
  }

 private:
  template <class Scalar>
  void traceRows(std::size_t firstRow, std::size_t pixels, const std::stop_token& stop) {
    EscapeJob<Scalar> job{.report = nullptr,
                          .orbits = orbits_->as<PausedOrbit>(),
                          .results = results_->as<EscapeResult>(),
                          .setup = plan_.setup(launcher_.code<Scalar>()),
                          .firstRow = static_cast<uint>(firstRow),
                          .width = static_cast<uint>(width_),
                          .pixelCount = static_cast<uint>(pixels),
                          .stepBudget = 0,
                          .isFirstLaunch = 1,
                          .padding = 0};
    for (bool running = true; running && !stop.stop_requested(); job.isFirstLaunch = 0) {
      job.stepBudget = launcher_.stepBudget();
      running =
          launcher_.run(job, {.orbits = orbits_.get(), .output = results_.get()}, job.pixelCount).paused[0] >
          0;
    }
  }

  const EscapePlan& plan_;
  std::size_t width_;
  std::size_t rowsAtOnce_;
  Launcher launcher_;
  std::unique_ptr<GpuBuffer> orbits_;
  std::unique_ptr<GpuBuffer> results_;
};

class GpuBackend final : public Backend {
 public:
  GpuBackend(std::string name, Gpus gpus, const GpuOptions& options)
      : name_(std::move(name)), gpus_(std::move(gpus)), options_(options) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::string device() const override {
    std::string names;
    for (const std::unique_ptr<Gpu>& gpu : gpus_) names += (names.empty() ? "" : " + ") + gpu->name();
    return names;
  }

  std::unique_ptr<Tracer> startFrom(const Scene& scene, const Lessons& lessons) override {
    const auto makeEngine = [&](const TracePlan& trace, Histogram& histogram) {
      return std::make_unique<GpuEngine>(gpus_, trace, histogram, options_);
    };
    return std::make_unique<TableTracer>(Plan(scene, options_.allowFastPaths, lessons), makeEngine, true);
  }

  void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                    const std::stop_token& stop) override {
    const EscapePlan plan(scene, rows, options_.allowFastPaths);
    std::atomic<std::size_t> nextRow = rows.first;
    onThreads(static_cast<unsigned>(gpus_.size()), [&](unsigned device) {
      EscapeRunner(*gpus_[device], plan, scene.image.columns(), options_)
          .run(nextRow, rows.first + rows.count, map, stop);
    });
  }

 private:
  std::string name_;
  Gpus gpus_;
  GpuOptions options_;
};

}  // namespace

std::unique_ptr<Backend> openGpuBackend(std::string name, Gpus gpus, const GpuOptions& options) {
  return std::make_unique<GpuBackend>(std::move(name), std::move(gpus), options);
}

}  // namespace gb
