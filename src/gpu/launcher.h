// Launches a task's kernels until its tickets are used up and its orbits have ended.
//
// Each launch takes about as long as is wanted, and goes on where the last one stopped. So the next can be
// queued before anything is known of this one, and the device never waits for the host.
#pragma once

#include <deque>
#include <optional>
#include <stop_token>

#include "backend/backend.h"
#include "base/stopwatch.h"
#include "gpu/kernel_program.h"
#include "plan/plan.h"

namespace gb {

class Launcher {
 public:
  // It makes a job of that precision, and passes it to launch().
  using StartJob = std::function<void(bool wide)>;

  // The output must outlive this.
  Launcher(GpuWorkspace& workspace, KernelTask task, Width width, GpuBuffer& output, StartJob startJob);

  // Only while nothing is left to do.
  void use(const OrbitPlan& orbit);
  // How many fill the device with the kernel that takes tickets.
  [[nodiscard]] uint warpCount() const;

  // Returns the end of the tickets.
  uint addTickets(uint count) { return endTicket_ += count; }
  // If tickets have been added, queues this many launches for them, and does not wait.
  void flush(int launches = 1);
  // Waits until nothing is left to do. Returns whether the launches that flush() had queued were enough.
  bool drain(const std::stop_token& stop);

  template <class Scalar>
  [[nodiscard]] const Instruction<Scalar>* code() const {
    return sideOf(sizeof(Scalar) == sizeof(double)).program.code().template as<const Instruction<Scalar>>();
  }
  // Null unless orbits are promoted.
  [[nodiscard]] HandedOrbit* rings() const { return rings_ ? rings_->as<HandedOrbit>() : nullptr; }

  // Fills in the job's report, states, queues and schedule, and their bindings.
  template <template <class> class Job, class Scalar>
  void launch(Job<Scalar> job, const Bindings& bindings) {
    Side& side = *sides_[sizeof(Scalar) == sizeof(double) ? 1 : 0];
    job.report = progress_->as<LaunchReport>();
    job.states = progress_->as<WarpState>(sizeof(LaunchReport));
    job.queues = side.queues->as<WarpQueues<Scalar>>();
    job.schedule = scheduleOf(side);
    launchBytes(side, std::as_writable_bytes(std::span(&job, 1)), bindings);
  }

 private:
  // What belongs to one precision.
  struct Side {
    KernelProgram program;
    std::shared_ptr<GpuBuffer> queues{};
    // Launched since the device last had nothing to do. Any of them may hold orbits.
    uint warps = 0;
  };

  // Launches that are followed by a copy of the report.
  struct Flight {
    std::shared_ptr<Download> report;
    KernelChoice kernel;
    int launches;
    int budget;
    uint endTicket;
    uint endedWarps;
  };

  [[nodiscard]] const Side& sideOf(bool wide) const { return *sides_[wide ? 1 : 0]; }
  [[nodiscard]] Schedule scheduleOf(const Side& side) const;
  [[nodiscard]] bool nextIsWide() const;
  void launchBytes(Side& side, std::span<std::byte> job, Bindings bindings);
  void startFlight(int launches);
  // Waits for the oldest flight. Returns whether it left nothing to do.
  bool land();

  GpuWorkspace& workspace_;
  Width width_;
  GpuBuffer& output_;
  StartJob startJob_;
  // For any kernel.
  uint mostWarps_;
  uint ringSize_;
  std::shared_ptr<GpuBuffer> progress_;
  std::shared_ptr<GpuBuffer> rings_;
  // Single, then double precision.
  std::array<std::unique_ptr<Side>, 2> sides_;
  // One for each flight that can be under way.
  std::array<std::shared_ptr<Download>, 2> reports_;

  uint endTicket_ = 0;
  uint offeredTickets_ = 0;
  uint launchedWarps_ = 0;
  bool lastWasWide_ = true;
  std::deque<Flight> flights_;
  // Since the oldest flight began to run.
  Stopwatch flightTime_;
  LaunchReport report_{};
};

// The budget for the next launch, from one that took `seconds` and kept `load` (0 to 1) of the device busy.
int nextBudget(int budget, double seconds, double load, double wantedSeconds);

}  // namespace gb
