#include "viewer/live/live_render.h"

#include <cmath>
#include <utility>

#include "base/platform.h"
#include "viewer/live/framing.h"

namespace gb {
namespace {

constexpr double kLiveLaunchSeconds = 0.004;
constexpr double kPreviewSeconds = 0.028;
constexpr double kLatePreviewSeconds = 0.25;
// A hand that pauses for less than this is still moving.
constexpr std::chrono::milliseconds kRest{150};
// The preview stays until the full picture is about as smooth, but no longer than this.
constexpr double kLongestPreviewSeconds = 0.4;

constexpr double kMostSecondsBetweenNoise = 2;

// A picture has matured when grain no longer sets its levels. One that ends sooner, or is very slow, is
// taken as it is.
double maturityOf(const Progress& progress) {
  constexpr double kMatureNoise = 0.2;
  constexpr double kMostSeconds = 30;
  constexpr double kLeast = 1e-3;
  const double byNoise = progress.noise ? kMatureNoise / std::max(*progress.noise, kMatureNoise) : 0;
  return std::pow(std::min(1.0, std::max({kLeast, byNoise, progress.share, progress.seconds / kMostSeconds})),
                  2);
}

std::string describe(const Backend& backend) { return backend.name() + " (" + backend.device() + ")"; }

// Early frames differ a lot, and late ones hardly at all.
double secondsBetweenFrames(double secondsTraced) { return std::clamp(secondsTraced / 4, 0.05, 1.0); }

}  // namespace

LiveRender::LiveRender(const BackendRequest& backend, Notify log, std::function<void()> wake)
    : threads_(backend.threads),
      wake_(std::move(wake)),
      log_(std::move(log)),
      previewer_(kPreviewSeconds, backend.threads),
      escapePreviewer_(backend.threads) {
  std::promise<void> opening;
  std::future<void> opened = opening.get_future();
  thread_ = std::thread([this, backend, opening = std::move(opening)]() mutable {
    try {
      yieldToOtherThreads();
      open(backend);
    } catch (...) {
      opening.set_exception(std::current_exception());
      return;
    }
    opening.set_value();
    run();
    backend_.reset();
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

bool LiveRender::show(const Scene& scene, const Limits& limits, const std::optional<Path>& checkpoint) {
  const std::scoped_lock lock(mutex_);
  if (request_ && request_->scene == scene && request_->limits == limits &&
      request_->checkpoint == checkpoint) {
    // While the hand pauses, each frame of the window adds a preview.
    if (Clock::now() < refinesUntil_) wantsRefining_ = previewIsDue_ = true;
    if (wantsRefining_) changed_.notify_all();
    return false;
  }
  const bool losesCounts =
      request_ && (!keepsCounts(request_->scene, scene) || request_->checkpoint != checkpoint);
  if (losesCounts) {
    tracing_.request_stop();
    previewIsDue_ = true;
    if (previewAge_.seconds() > kLatePreviewSeconds) previewing_.request_stop();
  }
  request_ = {scene, limits, checkpoint};
  requestIsNew_ = true;
  changed_.notify_all();
  return losesCounts;
}

bool LiveRender::awaitPreview() {
  constexpr std::chrono::milliseconds kPatience{35};
  std::unique_lock lock(mutex_);
  if (!std::exchange(previewIsDue_, false)) return false;
  changed_.wait_for(lock, kPatience, [&, before = status_.frame] { return status_.frame != before; });
  return true;
}

void LiveRender::setPaused(bool paused) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(paused_, paused) != paused) changed_.notify_all();
}

void LiveRender::switchTo(const BackendRequest& backend) {
  const std::scoped_lock lock(mutex_);
  nextBackend_ = backend;
  requestIsNew_ = true;
  tracing_.request_stop();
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

std::optional<Message> LiveRender::takeMessage() {
  const std::scoped_lock lock(mutex_);
  return std::exchange(message_, std::nullopt);
}

void LiveRender::open(BackendRequest request) {
  request.gpu.launchSeconds = kLiveLaunchSeconds;
  request.gpu.isInteractive = true;
  backend_ = openBackend(request, log_);
  const std::scoped_lock lock(mutex_);
  status_.request = request;
  status_.backend = describe(*backend_);
}

void LiveRender::run() {
  while (true) {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return quitting_ || (request_ && (requestIsNew_ || toSave_)); });
    if (quitting_ || !request_) return;
    const Request request = *request_;
    const std::optional<BackendRequest> nextBackend = std::exchange(nextBackend_, std::nullopt);
    // After a switch, whether or not it works, the scene is still to be traced.
    requestIsNew_ = nextBackend.has_value();
    tracing_ = {};
    const std::stop_token stop = tracing_.get_token();
    lock.unlock();
    try {
      nextBackend ? open(*nextBackend) : follow(request, stop);
    } catch (const std::exception& error) {
      lock.lock();
      toSave_.reset();
      lock.unlock();
      report(failureOf(error));
    }
  }
}

std::uint64_t LiveRender::preview(const Request& request, const std::stop_token& stop) {
  std::uint64_t smoothAt = 0;
  Clock::time_point restEnd{};
  const auto show = [&](Frame frame) {
    if (smoothAt == 0) restEnd = Clock::now() + kRest;
    smoothAt =
        1 + static_cast<std::uint64_t>(static_cast<double>(frame.progress.samples) * frame.pixelsInEach);
    if (const std::scoped_lock lock(mutex_); previewer_.addsUp(request.scene)) refinesUntil_ = restEnd;
    publish(std::move(frame));
  };
  for (std::unique_lock lock(mutex_); !quitting_;) {
    previewing_ = {};
    previewAge_ = {};
    wantsRefining_ = false;
    const std::stop_token late = previewing_.get_token();
    lock.unlock();
    previewer_.trace(*backend_, request.scene, request.limits, late, show);
    lock.lock();
    if (!changed_.wait_until(lock, restEnd, [&] { return stop.stop_requested() || wantsRefining_; }) ||
        stop.stop_requested())
      break;
  }
  return smoothAt;
}

void LiveRender::previewEscapes(const Scene& scene, const std::stop_token& stop) {
  constexpr double kStepSeconds = 0.1;
  std::unique_lock lock(mutex_);
  if (quitting_) return;
  previewing_ = {};
  previewAge_ = {};
  const std::stop_token late = previewing_.get_token();
  lock.unlock();
  // The first picture is left to finish if it is nearly there, so that a turning wheel shows something.
  const auto goesOn = [&](const Progress& progress) {
    if (progress.seconds < kStepSeconds) return true;
    noteUnshown(progress);
    std::unique_lock waiting(mutex_);
    if (progress.referenceShare < 1)
      changed_.wait(waiting, [&] { return !paused_ || toSave_ || stop.stop_requested(); });
    return !stop.stop_requested() || (progress.referenceShare == 1 && progress.seconds < kLatePreviewSeconds);
  };
  std::optional<Frame> frame =
      escapePreviewer_.first(*backend_, scene, previewer_.seconds(), {kStepSeconds, late, goesOn});
  for (; frame; frame = escapePreviewer_.finer(*backend_, scene, {kStepSeconds, stop, goesOn})) {
    publish(std::move(*frame));
    if (stop.stop_requested()) return;
  }
}

void LiveRender::noteUnshown(const Progress& progress) {
  {
    const std::scoped_lock lock(mutex_);
    status_.unshown = progress;
  }
  wake_();
}

// The full picture learns afresh, so that its scene repeats it.
void LiveRender::follow(Request request, const std::stop_token& stop) {
  const bool isEscapeTime = request.scene.mode == Mode::kEscapeTime;
  if (isEscapeTime && !request.checkpoint) previewEscapes(request.scene, stop);
  const std::uint64_t smoothAt = request.checkpoint || isEscapeTime ? 0 : preview(request, stop);
  if (stop.stop_requested()) return;

  const std::unique_ptr<Session> session =
      openSession(*backend_, {request.scene, request.limits, threads_, request.checkpoint});
  if (request.checkpoint) {
    session->measureNoise();
    publishWhole(*session, request, 1);
  }
  double nextFrame = 0;
  double nextNoise = 0;
  double maturity = request.checkpoint || isEscapeTime ? 1 : 0;
  for (bool beatsPreview = false; attend(*session, request, beatsPreview, stop);) {
    session->run({std::min(0.2, secondsBetweenFrames(session->progress().seconds)), stop,
                  [](const Progress& /*progress*/) { return false; }});
    if (stop.stop_requested()) return;
    const Progress progress = session->progress();
    beatsPreview = isEscapeTime ? progress.samples >= request.scene.image.pixels()
                                : session->isDone() || progress.samples >= smoothAt ||
                                      progress.seconds >= kLongestPreviewSeconds;
    if (isEscapeTime && !beatsPreview) noteUnshown(progress);
    if (!session->isDone() && (!beatsPreview || progress.seconds < nextFrame)) continue;
    // This reads the whole film, so it is done seldom.
    if (session->isDone() || progress.seconds >= nextNoise) {
      session->measureNoise();
      nextNoise = progress.seconds + std::min(progress.seconds / 2, kMostSecondsBetweenNoise);
    }
    previewer_.learnFrom(*session);
    maturity = std::max(maturity, maturityOf(session->progress()));
    publishWhole(*session, request, maturity);
    nextFrame = progress.seconds + secondsBetweenFrames(progress.seconds);
  }
}

bool LiveRender::attend(Session& session, Request& request, bool isWorthSaving, const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  const auto hasWork = [&] { return !session.isDone() && (!paused_ || toSave_); };
  while (true) {
    changed_.wait(lock, [&] { return hasWork() || requestIsNew_ || toSave_ || quitting_; });
    if (stop.stop_requested()) return false;
    const bool isNew = std::exchange(requestIsNew_, false);
    request = request_.value_or(request);
    session.setLimits(request.limits);
    if (toSave_ && (isWorthSaving || session.isDone())) {
      const Path path = std::exchange(toSave_, std::nullopt).value_or("");
      lock.unlock();
      write(session, request.scene, path);
      lock.lock();
    }
    if (quitting_ && !toSave_) return false;
    // The window recolours densities by itself. They are published again only if a lower limit has ended
    // them, or for another filter.
    const bool isOutdated = request.scene.mode == Mode::kEscapeTime || !status_.frame ||
                            status_.frame->maturity < 1 ||
                            status_.frame->scene.tone.denoise != request.scene.tone.denoise;
    if (hasWork() || (isNew && isOutdated && session.isDone())) return true;
  }
}

void LiveRender::publishWhole(Session& session, const Request& request, double maturity) {
  // A checkpoint has a size of its own, which may be more than a texture holds.
  constexpr std::int64_t kLongestSide = 2048;
  const std::int64_t shrink =
      (std::max(request.scene.image.width, request.scene.image.height) - 1) / kLongestSide + 1;
  if (request.checkpoint && shrink > 1) return publish(shrunkFrame(session, request.scene, shrink, threads_));
  const Filtering filtering = previewer_.filteringFor(request.scene, maturity);
  Frame frame = frameOf(session, request.scene, threads_, filtering);
  frame.isFiltered = filtering.strength > 0;
  frame.maturity = maturity;
  previewer_.remember(frame);
  publish(maturity < 1 ? smoothed(std::move(frame), threads_) : std::move(frame));
}

void LiveRender::publish(Frame frame) {
  {
    const std::scoped_lock lock(mutex_);
    status_.previews += frame.isPreview() ? 1U : 0U;
    status_.previewSamples += frame.isPreview() ? frame.progress.samples : 0;
    status_.unshown.reset();
    status_.frame = std::make_shared<const Frame>(std::move(frame));
    status_.backend = describe(*backend_);
  }
  changed_.notify_all();
  wake_();
}

void LiveRender::write(Session& session, const Scene& look, const Path& path) {
  session.save(
      look, {{path}},
      [&](const Path& written) { report({"Saved " + std::filesystem::absolute(written).string()}); },
      [&](const std::string& text) { report({text, true}); });
}

void LiveRender::report(Message message) {
  {
    const std::scoped_lock lock(mutex_);
    message_ = std::move(message);
  }
  wake_();
}

}  // namespace gb
