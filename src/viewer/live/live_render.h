// The tracing thread. It follows the scene that the window last asked for.
#pragma once

#include <atomic>
#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

#include "backend/choose.h"
#include "base/files.h"
#include "base/stopwatch.h"
#include "viewer/live/escape_previewer.h"
#include "viewer/live/previewer.h"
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
  // `wake` is called from the tracing thread whenever the status changes. Throws if the back end does not
  // open.
  LiveRender(const BackendRequest& backend, Notify log, std::function<void()> wake);
  LiveRender(const LiveRender&) = delete;
  LiveRender& operator=(const LiveRender&) = delete;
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
  using Clock = std::chrono::steady_clock;

  struct Request {
    Scene scene;
    Limits limits;
    // To go on from.
    std::optional<Path> checkpoint;
  };

  void open(BackendRequest request);
  void run();
  // Traces one scene until other counts are wanted.
  void follow(Request request, const std::stop_token& stop);
  // Returns the samples that the full picture needs to be as smooth.
  std::uint64_t preview(const Request& request, const std::stop_token& stop);
  void previewEscapes(const Scene& scene, const std::stop_token& stop);
  void noteUnshown(const Progress& progress);
  void publishWhole(Session& session, const Request& request, double maturity);
  void publish(Frame frame);
  // Waits while there is nothing to trace. Returns false when the render is no longer wanted.
  bool attend(Session& session, Request& request, bool isWorthSaving, const std::stop_token& stop);
  void write(Session& session, const Scene& look, const Path& path);
  void report(Message message);

  unsigned threads_;
  std::function<void()> wake_;
  Notify log_;

  // These belong to the tracing thread.
  std::unique_ptr<Backend> backend_;
  Previewer previewer_;
  EscapePreviewer escapePreviewer_;

  // Guards all that follows.
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Request> request_;
  bool requestIsNew_ = false;
  bool previewIsDue_ = false;
  Clock::time_point refinesUntil_;
  bool wantsRefining_ = false;
  // Asked to stop when the counts in hand are no longer wanted. A preview is left to finish unless it is
  // late.
  std::stop_source tracing_;
  std::stop_source previewing_;
  Stopwatch previewAge_;
  std::optional<Path> toSave_;
  std::optional<BackendRequest> nextBackend_;
  bool paused_ = false;
  bool quitting_ = false;
  LiveStatus status_;
  std::optional<Message> message_;

  std::thread thread_;
};

}  // namespace gb
