// The progressive loop that stills, videos and the viewer all use.
#pragma once

#include "backend/backend.h"
#include "film/picture.h"
#include "render/checkpoint.h"

namespace gb {

// The first that is reached ends a render of densities. An escape-time picture is always traced whole.
struct Limits {
  std::optional<std::uint64_t> samples{};
  std::optional<double> seconds{};
  std::optional<double> noise{};

  // These, or the scene's own samples if none is set.
  [[nodiscard]] Limits orSamplesOf(const Scene& scene) const {
    return samples || seconds || noise
               ? *this
               : Limits{.samples = static_cast<std::uint64_t>(scene.sampling.samples)};
  }
  bool operator==(const Limits&) const = default;
};

struct Progress {
  // For each channel; in escape-time mode, points.
  std::uint64_t samples = 0;
  // Those that a checkpoint brought. The seconds and the share are of the rest.
  std::uint64_t earlierSamples = 0;
  double seconds = 0;
  // Of the work until the nearest limit.
  double share = 0;
  std::optional<double> noise{};
};

// Such as "12.3 M samples, 45 M/s, noise 2.1%".
std::string describeProgress(const Progress& progress);

class Render {
 public:
  virtual ~Render() = default;

  // Works for about that long. After a stop request the render is of no more use.
  virtual void step(double seconds, const std::stop_token& stop) = 0;
  [[nodiscard]] virtual bool isDone() const = 0;
  [[nodiscard]] virtual Progress progress() const = 0;
  virtual void setLimits(const Limits& limits) = 0;
  // Brings Progress::noise up to date, which reads the whole film where it is.
  virtual void measureNoise() = 0;

  [[nodiscard]] virtual Lessons lessons() const { return {}; }

  // Ends tracing, and frees the memory that only tracing needs.
  virtual void finish() = 0;
  // The same, for a caller who wants only picture() of the render's own scene, once, and in `depth` bits. The
  // counts may then stay on a GPU, and be lost.
  virtual void finishAsPicture(int /*depth*/) { finish(); }

  // The densities, or n and m, so far.
  virtual const Layers& layers() = 0;
  // Of the layers. See Tracer::levels() and Tracer::deviceFrame().
  virtual std::vector<Levels> levels(unsigned threads, bool extremesOnly) {
    return measureLevels(layers(), threads, extremesOnly);
  }
  virtual std::shared_ptr<const DeviceFrame> deviceFrame() { return nullptr; }
  // `look` may differ from the render's scene where keepsCounts() allows.
  virtual Picture picture(const Scene& look, unsigned threads) = 0;
  // The scene, with the sample count that repeats what has been traced.
  [[nodiscard]] virtual Scene repeatingScene() const = 0;
  // Its scene has the sample count that is still aimed for, or else the one that was reached.
  virtual Checkpoint checkpoint() = 0;
};

// See TraceOptions. In escape-time mode, the moments are dealt to the points of a pixel.
struct RenderOptions {
  Lessons lessons{};
  std::vector<Scene> moments{};
  std::uint64_t previewSamples = 0;
};

// With no limits, it takes the scene's own samples. The render must not outlive the back end.
std::unique_ptr<Render> startRender(Backend& backend, const Scene& scene, const Limits& limits,
                                    unsigned threads, RenderOptions options = {});

// Goes on from a checkpoint. A sample limit counts the checkpoint's samples too; a time limit does not.
// Throws InputError, with the key, if the checkpoint does not serve for the scene.
std::unique_ptr<Render> resumeRender(Backend& backend, Checkpoint checkpoint, const Scene& scene,
                                     const Limits& limits, unsigned threads);

// Whether what was traced for one scene serves for the other.
inline bool keepsCounts(const Scene& traced, const Scene& wanted) { return !spoilingKey(traced, wanted); }

}  // namespace gb
