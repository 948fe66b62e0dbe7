// The tracing thread. It follows the scene that the window last asked for.
#pragma once

#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

#include "backend/choose.h"
#include "base/stopwatch.h"
#include "io/files.h"
#include "render/render.h"
#include "viewer/frame.h"

namespace gb {

struct LiveStatus {
  std::shared_ptr<const Frame> frame;
  std::string backend;
  Progress progress;
  // The outcome of the last save, or what went wrong.
  std::string message;
  bool messageIsError = false;
};

// The public functions are for the window's thread.
class LiveRender {
 public:
  // `wake` is called from the tracing thread whenever the status changes. Throws if the back end does not open.
  LiveRender(const BackendRequest& backend, const Notify& log, std::function<void()> wake);
  LiveRender(const LiveRender&) = delete;
  LiveRender& operator=(const LiveRender&) = delete;
  ~LiveRender();

  // The counts so far are kept where the change allows it.
  void show(const Scene& scene, const Limits& limits);
  // Writes the picture as it then stands, at the window's size.
  void save(const Path& path);
  [[nodiscard]] LiveStatus status() const;

 private:
  struct Wish {
    Scene scene;
    Limits limits;
  };

  void run(Backend& backend);
  // Traces one scene until other counts are wanted.
  void follow(Backend& backend, Wish wish, const std::stop_token& stop);
  std::uint64_t preview(Backend& backend, const Wish& wish);
  void publish(Render& render, const Scene& look);
  void write(Render& render, const Scene& look, const Path& path);
  void report(std::string message, bool isError);

  unsigned threads_;
  std::function<void()> wake_;

  // Guards all that follows.
  mutable std::mutex mutex_;
  std::condition_variable changed_;
  std::optional<Wish> wish_;
  bool wishIsNew_ = false;
  // Asked to stop when the counts in hand are no longer wanted. A preview is left to finish unless it is late.
  std::stop_source tracing_;
  std::stop_source previewing_;
  Stopwatch previewAge_;
  std::optional<Path> toSave_;
  bool quitting_ = false;
  LiveStatus status_;

  std::thread thread_;
};

}  // namespace gb
