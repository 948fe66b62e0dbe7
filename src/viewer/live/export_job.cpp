#include "viewer/live/export_job.h"

#include <fmt/format.h>

#include "base/platform.h"
#include "still/completion.h"

namespace gb {
namespace {

// It yields only between steps.
constexpr double kExportStepSeconds = 0.08;

}  // namespace

ExportJob::ExportJob(const StillExport& still, const BackendRequest& backend, std::function<void()> wake)
    : wake_(std::move(wake)) {
  checkOutput(still.path, still.scene);
  start(backend, [this, still, threads = backend.threads](Backend& tracing, const std::stop_token& stop) {
    std::unique_ptr<Session> session =
        openOrResume(tracing, {.scene = still.scene, .threads = threads}, still.checkpoint);
    const Outputs outputs{{still.path}, still.depth};
    const auto goesOn = [&](const Progress& progress) {
      attend(progress.share, stop);
      return true;
    };
    std::string warning;
    const Render render = complete(std::move(session), outputs, {kExportStepSeconds, stop, goesOn},
                                   [&](const std::string& text) { warning = text; });
    if (render.ending == Ending::kAbandoned) return Message{"Stopped; nothing was written"};
    Message outcome;
    StillWriter(render.work, still.scene, threads)
        .save(
            outputs,
            [&](const Path& path) {
              outcome = render.ending == Ending::kRescued ? Message{warning + ", in " + path.string(), true}
                                                          : Message{"Exported " + path.string()};
            },
            [&](const std::string& text) { outcome = {text, true}; });
    return outcome;
  });
}

ExportJob::ExportJob(Recording recording, const BackendRequest& backend, std::function<void()> wake)
    : wake_(std::move(wake)) {
  prepareRecording(recording, backend.threads);
  start(
      backend,
      [this, recording, threads = backend.threads](Backend& tracing, const std::stop_token& stop) -> Message {
        const RecordingProgress made =
            record(recording, tracing, threads, stop,
                   [&](const RecordingProgress& progress) { attend(progress.share(), stop); });
        if (!made.failures.empty()) return {made.failures.front(), true};
        if (made.written.empty() || made.done == 0) return {"Stopped; nothing was written"};
        return {fmt::format("Recorded {} in {}", made.text(), recording.outputs.front().string())};
      });
}

void ExportJob::start(const BackendRequest& backend,
                      const std::function<Message(Backend&, const std::stop_token&)>& work) {
  work_.start(wake_, [=](const std::stop_token& stop) {
    yieldToOtherThreads();
    try {
      return work(*openBackend(backend, {}), stop);
    } catch (const std::exception& error) {
      return failureOf(error);
    }
  });
}

void ExportJob::attend(double share, const std::stop_token& stop) {
  while (seconds() < yieldsUntil_ && !stop.stop_requested())
    std::this_thread::sleep_for(std::chrono::duration<double>(yieldsUntil_ - seconds()));
  // Each wake draws the window, which takes cores from the work.
  constexpr double kLeastVisibleShare = 0.002;
  if (share < share_ + kLeastVisibleShare) return;
  share_ = share;
  wake_();
}

}  // namespace gb
