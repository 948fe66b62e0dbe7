// The orbit of the c under the cursor. Its first points come at once, and a long one's fate from a thread.
#pragma once

#include "scene/scene.h"
#include "viewer/live/background_job.h"

namespace gb {

class CursorOrbit {
 public:
  // The scene must be valid. `wake` is called from the thread when the fate is known.
  CursorOrbit(const Scene& scene, Complex c, const std::function<void()>& wake);

  [[nodiscard]] bool isOf(const Scene& scene, Complex c) const { return c == c_ && scene == scene_; }
  // In the view's plane.
  [[nodiscard]] const std::vector<Complex>& points() const { return points_; }
  // Such as "Escapes at step 412".
  std::string fate();

 private:
  Scene scene_;
  Complex c_;
  std::int64_t limit_;
  std::vector<Complex> points_;
  std::int64_t escapeTime_ = 0;
  BackgroundJob<std::int64_t> later_;
};

}  // namespace gb
