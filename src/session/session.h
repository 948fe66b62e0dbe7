// One render while it is traced: its limits, progress and stopping.
#pragma once

#include <functional>

#include "backend/backend.h"
#include "session/progress.h"

namespace gb {

struct SessionSetup {
  Scene scene;
  // With none, it takes the scene's own samples.
  Limits limits{};
  unsigned threads = 1;
  // See TraceOptions. In escape-time mode, the moments are dealt to the points of a pixel.
  Priors priors{};
  std::vector<Scene> moments{};
  std::optional<PreviewOptions> preview{};
  std::uint64_t stream = 0;
};

// How a client follows a run, and ends it early.
struct Supervision {
  // Longer steps trace a little faster; shorter ones answer sooner.
  double stepSeconds = 0.25;
  // Ends the run within a step. The session is then of no more use.
  std::stop_token abandon{};
  // Called after each step. False ends the run with its counts whole.
  std::function<bool(const Progress&)> goesOn{};
  // Does the same within a moment. A step that would take longer is undone.
  std::stop_token pause{};
};

enum class Ending : std::uint8_t {
  kDone,
  kPaused,
  kAbandoned,
  // The device failed, and the session holds what was last fetched from it.
  kRescued,
};

class Session {
 public:
  virtual ~Session() = default;

  // Traces towards the limits, and may be called again. A device's failure throws DeviceError.
  Ending run(const Supervision& supervision = {});

  [[nodiscard]] unsigned threads() const { return threads_; }
  [[nodiscard]] virtual bool isDone() const = 0;
  [[nodiscard]] virtual Progress progress() const = 0;
  virtual void setLimits(const Limits& /*limits*/) {}
  // Brings Progress::noise up to date, which reads the whole film where it is.
  virtual void measureNoise() {}
  [[nodiscard]] virtual Priors priors() const { return {}; }

  [[nodiscard]] const Scene& scene() const { return work_.scene; }
  // For what has been traced so far.
  Developer& developer() { return developer_; }
  // It outlives the session. Its scene has the sample count that is aimed for, or else the one reached.
  virtual Checkpoint checkpoint() { return work_; }

 protected:
  Session(Checkpoint start, unsigned threads) : work_(std::move(start)), threads_(threads) {}

  // Works for about that long. Returns false if a stop request has cut it short.
  virtual bool step(double seconds, const std::stop_token& stop) = 0;
  // If a step that is cut short leaves the session whole: the seconds until its time limit, or infinity.
  [[nodiscard]] virtual std::optional<double> cutsAfter() const = 0;

  Checkpoint work_;

 private:
  unsigned threads_;
  Developer developer_{work_, threads_};
};

// The session must not outlive the back end.
std::unique_ptr<Session> openSession(Backend& backend, const SessionSetup& setup);
// Throws InputError unless its counts serve for the scene.
std::unique_ptr<Session> resumeSession(Backend& backend, Checkpoint checkpoint, const SessionSetup& setup);

}  // namespace gb
