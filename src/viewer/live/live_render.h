// The tracing thread. It follows the scene that the window last asked for.
#pragma once

#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

#include "base/files.h"
#include "base/stopwatch.h"
#include "devices/choose.h"
#include "viewer/live/escape_previewer.h"
#include "viewer/live/previewer.h"
#include "viewer/live/schedule.h"
#include "viewer/model/message.h"

namespace gb {

struct LiveStatus {
  std::shared_ptr<const Frame> frame;
  // Of an escape-time picture that is slow to come.
  std::optional<Progress> unshown;
  std::string backend;
  // What opened it.
  BackendRequest request;
  // Of all the previews that have been shown.
  std::uint64_t previews = 0;
  std::uint64_t previewSamples = 0;
};

// The public functions are for the window's thread.
class LiveRender {
 public:
  static constexpr double kPreviewSeconds = 0.028;

  // The tracing thread calls `wake` whenever the status changes. Throws if the back end does not open.
  LiveRender(const BackendRequest& backend, Notify log, std::function<void()> wake);
  LiveRender& operator=(LiveRender&&) = delete;
  ~LiveRender();

  // The counts so far are kept where the change allows it. Returns whether they are lost.
  bool show(const Scene& scene, const Limits& limits, const std::optional<Path>& checkpoint);
  // If show() has just asked for new counts, waits a moment for their first frame, and returns true.
  bool awaitPreview();
  void setPaused(bool paused);
  // Whether unfinished frames are denoised.
  void setFiltering(bool filters) { previewer_.setFiltering(filters); }
  void setPreviewSeconds(double seconds) { previewer_.setSeconds(seconds); }
  // If it does not open, the status says so and the old one goes on.
  void switchTo(const BackendRequest& backend);
  // Writes the picture as it then stands, at the window's size.
  void save(const Path& path);
  [[nodiscard]] LiveStatus status() const;
  // The outcome of a save, or what went wrong, since the last call.
  std::optional<Message> takeMessage();

 private:
  struct Request {
    Scene scene;
    Limits limits;
    // To go on from.
    std::optional<Path> checkpoint;
  };

  void open(BackendRequest request);
  void run();
  void perform(Action action);
  void preview();
  void previewEscapes();
  void beginWhole();
  void adoptChange();
  void trace();
  void publishWhole();
  void write();
  void noteUnshown(const Progress& progress);
  void publish(Frame frame);
  void report(Message message);

  unsigned threads_;
  std::function<void()> wake_;
  Notify log_;
  Stopwatch clock_;

  // These belong to the tracing thread.
  std::unique_ptr<Backend> backend_;
  Previewer previewer_;
  EscapePreviewer escapePreviewer_;
  Request followed_;
  Course course_;
  std::unique_ptr<Session> session_;
  std::stop_token isOutdated_;
  std::stop_token isLate_;

  // Guards all that follows.
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  Wishes wishes_;
  Request request_;
  Path toSave_;
  BackendRequest nextBackend_;
  bool previewIsDue_ = false;
  // Another scene had been asked for by then.
  bool frameCameLate_ = false;
  double refinesUntil_ = 0;
  // Stopped when the present counts are no longer wanted. A preview is left to finish, unless it is late.
  std::stop_source tracing_;
  std::stop_source previewing_;
  Stopwatch previewAge_;
  LiveStatus status_;
  std::optional<Message> message_;

  std::thread thread_;
};

}  // namespace gb
