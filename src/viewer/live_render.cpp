#include "viewer/live_render.h"

#include <cmath>
#include <utility>

#include "io/outputs.h"

namespace gb {
namespace {

constexpr double kLiveLaunchSeconds = 0.004;
constexpr double kPreviewSeconds = 0.02;
constexpr double kLatePreviewSeconds = 0.25;
constexpr double kPreviewPixels = 120'000;
// A hand that pauses for less than this is still moving.
constexpr std::chrono::milliseconds kRest{60};
// The preview stays until the full picture is about as smooth, but no longer than this.
constexpr double kLongestPreviewSeconds = 0.4;

constexpr double kSecondsBetweenNoise = 2;

// Early frames differ a lot, and late ones hardly at all.
double secondsBetweenFrames(double secondsTraced) { return std::clamp(secondsTraced / 4, 0.05, 1.0); }

}  // namespace

LiveRender::LiveRender(const BackendRequest& backend, const Notify& log, std::function<void()> wake)
    : threads_(backend.threads), wake_(std::move(wake)) {
  std::promise<void> opening;
  std::future<void> opened = opening.get_future();
  thread_ = std::thread([this, request = backend, log, opening = std::move(opening)]() mutable {
    std::unique_ptr<Backend> tracer;
    try {
      request.gpu.launchSeconds = kLiveLaunchSeconds;
      tracer = openBackend(request, log);
      status_.backend = tracer->name() + " (" + tracer->device() + ")";
    } catch (...) {
      opening.set_exception(std::current_exception());
      return;
    }
    opening.set_value();
    run(*tracer);
  });
  try {
    opened.get();
  } catch (...) {
    thread_.join();
    throw;
  }
}

LiveRender::~LiveRender() {
  {
    const std::scoped_lock lock(mutex_);
    quitting_ = true;
    // A picture that is about to be saved needs its counts whole.
    if (!toSave_) tracing_.request_stop();
    previewing_.request_stop();
  }
  changed_.notify_all();
  thread_.join();
}

void LiveRender::show(const Scene& scene, const Limits& limits) {
  const std::scoped_lock lock(mutex_);
  if (wish_ && wish_->scene == scene && wish_->limits == limits) return;
  if (wish_ && !keepsCounts(wish_->scene, scene)) {
    tracing_.request_stop();
    if (previewAge_.seconds() > kLatePreviewSeconds) previewing_.request_stop();
  }
  wish_ = {scene, limits};
  wishIsNew_ = true;
  changed_.notify_all();
}

void LiveRender::save(const Path& path) {
  const std::scoped_lock lock(mutex_);
  toSave_ = path;
  changed_.notify_all();
}

LiveStatus LiveRender::status() const {
  const std::scoped_lock lock(mutex_);
  return status_;
}

void LiveRender::run(Backend& backend) {
  while (true) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return quitting_ || wishIsNew_ || (wish_ && toSave_); });
    if (quitting_ || !wish_) return;
    const Wish wish = *wish_;
    wishIsNew_ = false;
    tracing_ = {};
    const std::stop_token stop = tracing_.get_token();
    if (status_.messageIsError) status_.message.clear();
    lock.unlock();
    try {
      follow(backend, wish, stop);
    } catch (const std::exception& error) {
      lock.lock();
      toSave_.reset();
      lock.unlock();
      report(dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what(), true);
    }
  }
}

// Returns the samples that the full picture needs to be as smooth.
std::uint64_t LiveRender::preview(Backend& backend, const Wish& wish) {
  std::unique_lock lock(mutex_);
  previewing_ = {};
  previewAge_ = {};
  const std::stop_token stop = previewing_.get_token();
  if (quitting_) return 0;
  lock.unlock();

  const auto shrink = static_cast<std::int64_t>(std::ceil(std::sqrt(static_cast<double>(wish.scene.image.pixels()) / kPreviewPixels)));
  Scene small = wish.scene;
  small.image = {(small.image.width + shrink - 1) / shrink, (small.image.height + shrink - 1) / shrink};
  small.view.span = pixelSize(wish.scene) * static_cast<double>(shrink) * small.image.shorterSide();
  small.escapeTime.supersample = 1;
  const std::unique_ptr<Render> render = startRender(backend, small, {.samples = wish.limits.samples, .seconds = kPreviewSeconds}, threads_);
  while (!render->isDone() && !stop.stop_requested()) render->step(kPreviewSeconds, stop);
  if (!stop.stop_requested()) publish(*render, small);
  return render->progress().samples * static_cast<std::uint64_t>(shrink * shrink);
}

void LiveRender::follow(Backend& backend, Wish wish, const std::stop_token& stop) {
  const std::uint64_t smoothAt = preview(backend, wish);
  if (std::unique_lock lock(mutex_); changed_.wait_for(lock, kRest, [&] { return stop.stop_requested(); })) return;

  const std::unique_ptr<Render> render = startRender(backend, wish.scene, wish.limits, threads_);
  const bool escapeTime = wish.scene.mode == Mode::kEscapeTime;
  double nextFrame = 0;
  double nextNoise = kSecondsBetweenNoise;
  while (true) {
    if (!render->isDone()) render->step(std::min(0.2, secondsBetweenFrames(render->progress().seconds)), stop);
    if (stop.stop_requested()) return;
    const Progress progress = render->progress();
    const bool beatsPreview = escapeTime ? progress.samples >= wish.scene.image.pixels()
                                         : progress.samples >= smoothAt || progress.seconds >= kLongestPreviewSeconds;
    if (render->isDone() || (beatsPreview && progress.seconds >= nextFrame)) {
      // This fetches the whole film from a GPU, so it is done seldom.
      if (render->isDone() || progress.seconds >= nextNoise) {
        render->measureNoise();
        nextNoise = progress.seconds + kSecondsBetweenNoise;
      }
      publish(*render, wish.scene);
      nextFrame = progress.seconds + secondsBetweenFrames(progress.seconds);
    }

    std::unique_lock lock(mutex_);
    // The window recolours densities by itself, so only escape times are published again for a new look.
    for (bool hasWork = false; !hasWork;) {
      changed_.wait(lock, [&] { return !render->isDone() || wishIsNew_ || toSave_ || quitting_; });
      if (stop.stop_requested()) return;
      const bool isNew = std::exchange(wishIsNew_, false);
      wish = wish_.value_or(wish);
      render->setLimits(wish.limits);
      if (toSave_ && (beatsPreview || render->isDone())) {
        const Path path = std::exchange(toSave_, std::nullopt).value_or("");
        lock.unlock();
        write(*render, wish.scene, path);
        lock.lock();
      }
      if (quitting_ && !toSave_) return;
      hasWork = !render->isDone() || (isNew && escapeTime);
    }
  }
}

void LiveRender::publish(Render& render, const Scene& look) {
  const auto frame = std::make_shared<Frame>(Frame{.scene = look});
  if (look.mode == Mode::kEscapeTime) {
    frame->picture = render.picture(look, threads_);
  } else if (const std::shared_ptr<const DeviceFrame> onDevice = render.deviceFrame()) {
    frame->onDevice = onDevice;
    frame->levels = onDevice->levels();
  } else {
    frame->levels = measureLevels(frame->densities.emplace(render.layers()), threads_);
  }
  {
    const std::scoped_lock lock(mutex_);
    status_.frame = frame;
    status_.progress = render.progress();
  }
  wake_();
}

void LiveRender::write(Render& render, const Scene& look, const Path& path) {
  try {
    StillWriter(render, look, 8, threads_).write(path);
    report("Saved " + std::filesystem::absolute(path).string(), false);
  } catch (const std::runtime_error& error) {
    report(error.what(), true);
  }
}

void LiveRender::report(std::string message, bool isError) {
  {
    const std::scoped_lock lock(mutex_);
    status_.message = std::move(message);
    status_.messageIsError = isError;
  }
  wake_();
}

}  // namespace gb
