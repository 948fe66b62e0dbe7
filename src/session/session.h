// One render from start to saved: its limits, progress, stopping, checkpoints and rescue.
#pragma once

#include <functional>

#include "advice/advice.h"
#include "backend/backend.h"
#include "base/files.h"
#include "base/notify.h"
#include "checkpoint/checkpoint.h"
#include "film/denoise.h"
#include "session/progress.h"

namespace gb {

struct SessionSetup {
  Scene scene;
  // With none, it takes the scene's own samples.
  Limits limits{};
  unsigned threads = 1;
  // To go on from. Its counts must serve for the scene.
  std::optional<Path> checkpoint{};
  // See TraceOptions. In escape-time mode, the moments are dealt to the points of a pixel.
  Priors priors{};
  std::vector<Scene> moments{};
  std::optional<PreviewOptions> preview{};
  std::uint64_t stream = 0;
  // About how the scene was read, for the client to show.
  std::vector<std::string> warnings{};
};

// How a client follows a run, and ends it early.
struct Supervision {
  // Longer steps trace a little faster; shorter ones answer sooner.
  double stepSeconds = 0.5;
  // Ends the run within a step. The session is then of no more use.
  std::stop_token abandon{};
  // Called after each step. False ends the run with its counts whole.
  std::function<bool(const Progress&)> goesOn{};
};

enum class Ending : std::uint8_t {
  kDone,
  kPaused,
  kAbandoned,
  // The device failed, and the session holds what was last fetched from it.
  kRescued,
};

struct Outputs {
  std::vector<Path> paths{};
  // The bits of a PNG.
  int depth = 8;
  // How often a checkpoint among them is rewritten while the render runs.
  double checkpointSeconds = 60;
};

class Session {
 public:
  virtual ~Session() = default;

  // Traces towards the limits, and may be called again. A device's failure throws DeviceError.
  Ending run(const Supervision& supervision = {});
  // The same for a render that is to be kept, which is then finished. `warn` hears of a failed device, and of
  // a checkpoint that cannot be written. Only a failure that leaves nothing to keep throws.
  Ending complete(const Outputs& outputs, const Supervision& supervision, const Notify& warn);
  // One file that fails does not cost the others. Returns whether all were written.
  bool save(const Scene& look, const Outputs& outputs, const std::function<void(const Path&)>& wrote,
            const Notify& failed);
  // Of what save() last wrote.
  [[nodiscard]] Sight sight() const { return sight_; }

  [[nodiscard]] unsigned threads() const { return threads_; }
  [[nodiscard]] virtual bool isDone() const = 0;
  [[nodiscard]] virtual Progress progress() const = 0;
  virtual void setLimits(const Limits& limits) = 0;
  // Brings Progress::noise up to date, which reads the whole film where it is.
  virtual void measureNoise() = 0;

  [[nodiscard]] virtual Priors priors() const { return {}; }

  // Ends tracing, and frees the memory that only tracing needs.
  virtual void finish() = 0;
  // The same, for a caller who wants only picture() of the render's own scene, once, and in `depth` bits. The
  // counts may then stay on a GPU, and be lost.
  virtual void finishAsPicture(int /*depth*/) { finish(); }

  // The densities, or n and m, so far.
  virtual const Layers& layers() = 0;
  // False once finishAsPicture() has lost them.
  [[nodiscard]] virtual bool hasLayers() const { return true; }
  // Of the layers. See Tracer::levels() and Tracer::deviceFrame().
  virtual std::vector<Levels> levels(bool extremesOnly) {
    return measureLevels(layers(), threads_, extremesOnly);
  }
  // The layers, with their grain filtered out. Escape times have none.
  virtual Denoised denoised(const Filtering& /*filtering*/) { return {Grid(layers()), nullptr}; }
  virtual std::optional<FilmMeasures> deviceFrame(const Filtering& /*filtering*/) { return std::nullopt; }
  // `look` may differ from the render's scene where keepsCounts() allows.
  virtual Picture picture(const Scene& look) = 0;
  // The scene, with the sample count that repeats what has been traced.
  [[nodiscard]] virtual Scene repeatingScene() const = 0;
  // Its scene has the sample count that is still aimed for, or else the one that was reached.
  virtual Checkpoint checkpoint() = 0;

 protected:
  explicit Session(unsigned threads) : threads_(threads) {}

  // Works for about that long.
  virtual void step(double seconds, const std::stop_token& stop) = 0;

 private:
  unsigned threads_;
  Sight sight_ = Sight::kPicture;
};

// The session must not outlive the back end.
std::unique_ptr<Session> openSession(Backend& backend, const SessionSetup& setup);
// For a checkpoint that is in memory already.
std::unique_ptr<Session> resumeSession(Backend& backend, Checkpoint checkpoint, const SessionSetup& setup);

}  // namespace gb
