#include "session/session.h"

#include <cmath>

#include "base/explain.h"
#include "session/density_session.h"
#include "session/escape_session.h"
#include "session/step_guard.h"

namespace gb {
namespace {

std::unique_ptr<Session> sessionFrom(Backend& backend, Checkpoint start, const SessionSetup& setup) {
  if (start.scene.mode != Mode::kEscapeTime)
    return std::make_unique<DensitySession>(backend, std::move(start), setup);
  if (!start.escapes) start = {.scene = start.scene, .escapes = std::make_shared<EscapeWork>(start.scene)};
  return std::make_unique<EscapeSession>(backend, std::move(start), setup);
}

}  // namespace

Ending Session::run(const Supervision& supervision) {
  const Timed timed("tracing");
  while (!isDone()) {
    const auto& [stepSeconds, abandon, goesOn, pause] = supervision;
    const std::optional<double> secondsLeft = cutsAfter();
    bool isWhole = !abandon.stop_requested() && !pause.stop_requested();
    if (isWhole && secondsLeft && (pause.stop_possible() || std::isfinite(*secondsLeft))) {
      const Watchdog guard =
          guardStep([&] { return supervision.pause.stop_requested(); }, *secondsLeft, abandon);
      isWhole = step(stepSeconds, guard.token());
    } else if (isWhole) {
      isWhole = step(stepSeconds, abandon);
    }
    if (abandon.stop_requested()) return Ending::kAbandoned;
    if (!isWhole && !isDone()) return Ending::kPaused;
    if (goesOn && !goesOn(progress()) && !isDone()) return Ending::kPaused;
  }
  return Ending::kDone;
}

std::unique_ptr<Session> openSession(Backend& backend, const SessionSetup& setup) {
  return sessionFrom(
      backend, {.scene = setup.scene, .seeds = {setup.scene.sampling.seed}, .stream = setup.stream}, setup);
}

std::unique_ptr<Session> resumeSession(Backend& backend, Checkpoint checkpoint, const SessionSetup& setup) {
  requireCountsKept(checkpoint.scene, setup.scene);
  checkpoint.scene = setup.scene;
  return sessionFrom(backend, std::move(checkpoint), setup);
}

}  // namespace gb
