#include "backend/gpu/gpu_backend.h"

#include <algorithm>
#include <deque>

#include "backend/gpu/escape_runner.h"
#include "backend/gpu/gpu_runner.h"
#include "backend/table_tracer.h"
#include "base/parallel.h"

namespace gb {
namespace {

using Gpus = std::vector<std::unique_ptr<Gpu>>;

// Each device has a whole histogram and a thread of its own; the first has the caller's.
class GpuEngine final : public TraceEngine {
 public:
  GpuEngine(const Gpus& gpus, const TracePlan& plan, Histogram& histogram, bool holdsOtherCounts,
            const GpuOptions& options)
      : histogram_(histogram), movesCounts_(holdsOtherCounts || gpus.size() > 1) {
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

  void useMoment(const TracePlan& moment) override {
    for (GpuRunner& runner : runners_) runner.useMoment(moment);
  }

  Tallies takeTallies() override {
    Tallies sum;
    for (GpuRunner& runner : runners_) runner.moveTalliesInto(sum);
    return sum;
  }

  void updateHistogram() override {
    constexpr std::size_t kPiece = 1U << 20U;
    const std::span<std::uint64_t> total = histogram_.counters();
    if (!movesCounts_) return runners_.front().counters().read(0, std::as_writable_bytes(total));
    std::vector<std::uint64_t> piece;
    for (const GpuRunner& runner : runners_) {
      for (std::size_t first = 0; first < total.size(); first += kPiece) {
        piece.resize(std::min(kPiece, total.size() - first));
        runner.counters().read(first * sizeof(std::uint64_t), std::as_writable_bytes(std::span(piece)));
        std::ranges::transform(piece, total.subspan(first), total.subspan(first).begin(), std::plus{});
      }
      runner.counters().clear();
    }
  }

  std::pair<Gpu*, const GpuBuffer*> residence() override {
    if (movesCounts_) return {};
    return {&runners_.front().gpu(), &runners_.front().counters()};
  }

 private:
  [[nodiscard]] unsigned devices() const { return static_cast<unsigned>(runners_.size()); }

  Histogram& histogram_;
  // If not, the one device keeps all counts, and the histogram is a copy.
  bool movesCounts_;
  std::deque<GpuRunner> runners_;
};

class GpuBackend final : public Backend {
 public:
  GpuBackend(std::string name, Gpus gpus, const GpuOptions& options)
      : name_(std::move(name)), gpus_(std::move(gpus)), options_(options), escapeRunners_(gpus_.size()) {}

  [[nodiscard]] std::string name() const override { return name_; }
  [[nodiscard]] std::string device() const override {
    std::string names;
    for (const std::unique_ptr<Gpu>& gpu : gpus_) names += (names.empty() ? "" : " + ") + gpu->name();
    return names;
  }

  std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) override {
    const auto makeEngine = [&](const TracePlan& trace, Histogram& histogram, bool holdsOtherCounts) {
      return std::make_unique<GpuEngine>(gpus_, trace, histogram, holdsOtherCounts, options_);
    };
    return std::make_unique<TableTracer>(Plan(scene, options_.allowFastPaths, options), options, makeEngine,
                                         true);
  }

  [[nodiscard]] bool canContinue(const Scene& scene, const Counts& counts) const override {
    return TableTracer::canContinue(scene, counts);
  }

  void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                    const std::stop_token& stop) override {
    const EscapePlan plan(scene, rows, options_.allowFastPaths);
    std::atomic<std::size_t> nextRow = rows.first;
    onThreads(static_cast<unsigned>(gpus_.size()), [&](unsigned device) {
      std::unique_ptr<EscapeRunner>& runner = escapeRunners_[device];
      if (!runner || !runner->suits(plan, scene.image.columns()))
        runner = std::make_unique<EscapeRunner>(*gpus_[device], plan, scene.image.columns(), options_);
      runner->run(plan, nextRow, rows.first + rows.count, map, stop);
    });
  }

 private:
  std::string name_;
  Gpus gpus_;
  GpuOptions options_;
  // One for each device.
  std::vector<std::unique_ptr<EscapeRunner>> escapeRunners_;
};

}  // namespace

std::unique_ptr<Backend> openGpuBackend(std::string name, Gpus gpus, const GpuOptions& options) {
  return std::make_unique<GpuBackend>(std::move(name), std::move(gpus), options);
}

}  // namespace gb
