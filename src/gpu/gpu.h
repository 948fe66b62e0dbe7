// What the GPU back ends differ in: memory, and how a kernel is started. Failures throw DeviceError.
//
// A device has one queue. Calls put work in it and return, unless they say that they wait.
#pragma once

#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "develop/film_reader.h"
#include "kernels/gpu/kernel_choice.h"
#include "plan/orbit_plan.h"

namespace gb {

// It starts with any contents.
class GpuBuffer {
 public:
  virtual ~GpuBuffer() = default;

  // To its start. The bytes may change as soon as this returns.
  virtual void write(std::span<const std::byte> bytes) = 0;
  // Its first bytes.
  virtual void clear(std::size_t bytes) = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  // What a job's pointer holds. Where buffers are bound instead, it only names this one.
  [[nodiscard]] virtual std::byte* address() const = 0;

  template <class Value>
  [[nodiscard]] Value* as(std::size_t offset = 0) const {
    return reinterpret_cast<Value*>(address() + offset);
  }
};

// Memory of the host that the device copies to by itself.
class Download {
 public:
  virtual ~Download() = default;

  virtual void begin(const GpuBuffer& source, std::size_t offset, std::size_t bytes) = 0;
  [[nodiscard]] virtual bool isDone() = 0;
  // Waits. The bytes hold until the next begin().
  virtual std::span<const std::byte> await() = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;

  template <class Value>
  std::span<const Value> awaitAs() {
    const std::span<const std::byte> bytes = await();
    return {reinterpret_cast<const Value*>(bytes.data()), bytes.size() / sizeof(Value)};
  }
};

// The buffers behind a job's pointers, in binding order. A deep zoom puts its own in `queues` to `rings`.
struct Bindings {
  GpuBuffer* code = nullptr;
  // The LaunchReport, and then the WarpStates.
  GpuBuffer* progress = nullptr;
  GpuBuffer* queues = nullptr;
  GpuBuffer* cells = nullptr;
  // The light and then the CellTallies, or the walkers.
  GpuBuffer* tallies = nullptr;
  GpuBuffer* rings = nullptr;
  // Of a deep zoom only.
  GpuBuffer* terms = nullptr;
  // The counters, or the escape results.
  GpuBuffer* output = nullptr;
};

struct GpuTraits {
  std::string name;
  // Instructions of a whole warp in a second, at a low estimate.
  double speed = 0;
  // 0 if double precision is emulated.
  double doubleSpeed = 0;
  FastPaths fastPaths = FastPaths::kLinearStart;
  // If not, the interpreter would take longer to compile than the formula that it stands in for.
  bool hasInterpreterReady = false;
  // Some drivers cut long loops short. See Schedule::budget.
  int mostBudget = 1 << 30;
};

class Gpu {
 public:
  virtual ~Gpu() = default;

  [[nodiscard]] virtual const GpuTraits& traits() const = 0;
  // As many as fill the device. A multiple of kWarpsPerBlock.
  [[nodiscard]] virtual uint warpCount(bool wide, int path) const = 0;

  // These must not outlive the device.
  virtual std::unique_ptr<GpuBuffer> allocate(std::size_t bytes) = 0;
  virtual std::unique_ptr<Download> allocateDownload(std::size_t bytes) = 0;

  // Has the kernel compiled and loaded, for that output. Returns whether it can be launched now, which is
  // always so after waiting for one that has no formula.
  virtual bool prepare(const KernelChoice& kernel, const GpuBuffer& output, bool waits) = 0;
  virtual void launch(const KernelChoice& kernel, std::span<std::byte> job, const Bindings& bindings,
                      uint warps) = 0;
  // Waits until the queue is empty.
  virtual void finish() = 0;

  virtual FilmReader& filmReader() = 0;
};

struct FoundGpu {
  std::string name;
  // Empty if it can be used.
  std::string problem{};
  // It runs on the CPU, and far more slowly than the cpu back end.
  bool isSoftware = false;
};

// What was found when looking for the GPUs of one kind.
struct GpuSurvey {
  std::vector<FoundGpu> gpus{};
  // Why there are none.
  std::string problem{};
  // Set if a GPU seems to be there all the same, as behind a driver that is too old.
  bool userCanFix = false;
};

// How a GPU is driven. None of it changes the counts, but for the two that serve tests and benchmarks.
struct GpuOptions {
  // How long a launch should take. A desktop freezes for that long.
  double launchSeconds = 0.03;
  // If set, nothing waits for a formula's kernel to be compiled, and the interpreter serves meanwhile.
  // Without a window that would gain nothing: a short render could not end before the compiler does.
  bool isInteractive = false;
  bool compilesFormulas = true;

  bool allowFastPaths = true;
  bool baseline = false;
  // The process is another program's, whose own use of the card must not be touched.
  bool isGuest = false;
};

}  // namespace gb
