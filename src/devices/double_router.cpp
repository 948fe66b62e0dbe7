#include "devices/double_router.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "backend/cpu/cpu_backend.h"
#include "plan/plan.h"

namespace gb {
namespace {

// The orbits of each tenfold length take about as many steps together as those of the next.
double promotedShare(const Counting& counting) {
  const int shortest = counting.bands[0].plane < 0 ? counting.bands[0].end + 1 : 1;
  return std::min(1.0, std::log(static_cast<double>(counting.limit) / kPromotionStep) /
                           std::log(static_cast<double>(counting.limit + 1) / shortest));
}

class DoubleRouter final : public Backend {
 public:
  DoubleRouter(std::unique_ptr<Backend> gpu, Throughput gpuThroughput, unsigned threads, Notify notify)
      : gpu_(std::move(gpu)),
        cpu_(openCpuBackend(threads)),
        gpuThroughput_(gpuThroughput),
        cpuThroughput_{2 * doubleOperationsPerSecond(threads), doubleOperationsPerSecond(threads)},
        notify_(std::move(notify)),
        last_(gpu_.get()) {}

  [[nodiscard]] std::string name() const override { return last_->name(); }
  [[nodiscard]] std::string device() const override { return last_->device(); }
  [[nodiscard]] std::optional<double> leastGpuRate(const Scene& scene) const override {
    return backendFor(scene).leastGpuRate(scene);
  }

  std::optional<double> bareAddsPerSecond(unsigned log2Counters, double seconds) override {
    return last_->bareAddsPerSecond(log2Counters, seconds);
  }

  std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) override {
    // Any moment may be the one that needs double.
    const auto needsCpu = std::ranges::find_if(
        options.moments, [&](const Scene& moment) { return &backendFor(moment) != gpu_.get(); });
    return use(needsCpu != options.moments.end() ? *needsCpu : scene).startWith(scene, options);
  }

  [[nodiscard]] bool canContinue(const Scene& scene, const Counts& counts) const override {
    return backendFor(scene).canContinue(scene, counts);
  }

  double prepareEscapes(const Scene& scene, bool isPreview, double seconds,
                        const std::stop_token& stop) override {
    return use(scene).prepareEscapes(scene, isPreview, seconds, stop);
  }

  void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                    const std::stop_token& stop) override {
    use(scene).traceEscapes(scene, rows, map, stop);
  }

 private:
  [[nodiscard]] Backend& backendFor(const Scene& scene) const {
    // In a deep zoom, a warp's lanes each skip at other times, where a CPU's bundle skips as one.
    Throughput gpu = gpuThroughput_;
    if (isDeep(scene)) gpu.inDouble /= 2;
    return cpuIsFaster(doubleShareOf(scene), gpu, cpuThroughput_) ? *cpu_ : *gpu_;
  }

  Backend& use(const Scene& scene) {
    last_ = &backendFor(scene);
    if (last_ != gpu_.get() && notify_) {
      std::exchange(notify_, {})(gpu_->device() +
                                 (gpuThroughput_.inDouble == 0 ? " may only emulate" : " is slow in") +
                                 " double precision, so the CPU traces what needs it");
    }
    return *last_;
  }

  std::unique_ptr<Backend> gpu_;
  std::unique_ptr<Backend> cpu_;
  Throughput gpuThroughput_;
  Throughput cpuThroughput_;
  // Empty once it has been told.
  Notify notify_;
  Backend* last_;
};

}  // namespace

double doubleShareOf(const Scene& scene) {
  if (scene.mode == Mode::kEscapeTime) return EscapePlan(scene, {}, FastPaths::kAll).wide ? 1 : 0;
  const Plan plan(scene, FastPaths::kAll);
  double sum = 0;
  for (const TracePlan& trace : plan.traces) {
    if (trace.width != Width::kSingle)
      sum += trace.width == Width::kDouble ? 1 : promotedShare(trace.counting);
  }
  return sum / static_cast<double>(plan.traces.size());
}

bool cpuIsFaster(double doubleShare, Throughput gpu, Throughput cpu) {
  if (doubleShare == 0) return false;
  if (gpu.inDouble == 0) return true;
  const auto timeOn = [&](Throughput device) {
    return doubleShare / device.inDouble + (1 - doubleShare) / device.inSingle;
  };
  return timeOn(cpu) < timeOn(gpu);
}

std::unique_ptr<Backend> routeDoubles(std::unique_ptr<Backend> gpu, Throughput gpuThroughput,
                                      unsigned threads, Notify notify) {
  return std::make_unique<DoubleRouter>(std::move(gpu), gpuThroughput, threads, std::move(notify));
}

}  // namespace gb
