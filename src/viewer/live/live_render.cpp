#include "viewer/live/live_render.h"

#include <utility>

#include "base/platform.h"
#include "still/completion.h"
#include "viewer/live/framing.h"

namespace gb {
namespace {

constexpr double kLiveLaunchSeconds = 0.004;
constexpr double kLatePreviewSeconds = 0.25;

std::string describe(const Backend& backend) { return backend.name() + " (" + backend.device() + ")"; }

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
    session_.reset();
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
    wishes_.quits = true;
    // A picture that is about to be saved needs its counts whole.
    if (!wishes_.saves) tracing_.request_stop();
    previewing_.request_stop();
  }
  changed_.notify_all();
  thread_.join();
}

bool LiveRender::show(const Scene& scene, const Limits& limits, const std::optional<Path>& checkpoint) {
  const std::scoped_lock lock(mutex_);
  if (wishes_.hasScene && request_.scene == scene && request_.limits == limits &&
      request_.checkpoint == checkpoint) {
    // While the hand pauses, each frame of the window adds a preview.
    if (clock_.seconds() >= refinesUntil_) return false;
    wishes_.wantsAnotherPreview = previewIsDue_ = true;
    changed_.notify_all();
    return false;
  }
  const bool losesCounts =
      wishes_.hasScene && (!keepsCounts(request_.scene, scene) || request_.checkpoint != checkpoint);
  if (losesCounts) {
    tracing_.request_stop();
    wishes_.needsNewCounts = previewIsDue_ = true;
    if (previewAge_.seconds() > kLatePreviewSeconds) previewing_.request_stop();
  }
  request_ = {scene, limits, checkpoint};
  wishes_.hasScene = wishes_.hasChanged = true;
  changed_.notify_all();
  return losesCounts;
}

bool LiveRender::awaitPreview() {
  constexpr std::chrono::milliseconds kPatience{40};
  std::unique_lock lock(mutex_);
  if (!std::exchange(previewIsDue_, false)) return false;
  // Taking a late preview of the scene before would leave the window a frame behind, and drawing while the
  // next is traced.
  changed_.wait_for(lock, kPatience,
                    [&, before = status_.frame] { return status_.frame != before && !frameCameLate_; });
  return true;
}

void LiveRender::setPaused(bool paused) {
  const std::scoped_lock lock(mutex_);
  if (std::exchange(wishes_.isPaused, paused) != paused) changed_.notify_all();
}

void LiveRender::switchTo(const BackendRequest& backend) {
  const std::scoped_lock lock(mutex_);
  nextBackend_ = backend;
  wishes_.switchesBackend = wishes_.needsNewCounts = true;
  tracing_.request_stop();
  changed_.notify_all();
}

void LiveRender::save(const Path& path) {
  const std::scoped_lock lock(mutex_);
  toSave_ = path;
  wishes_.saves = true;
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
  for (std::unique_lock lock(mutex_);; lock.lock()) {
    const Action action = nextAction(wishes_, course_, clock_.seconds());
    if (action == Action::kQuit) return;
    if (action == Action::kWait) {
      const bool rests = course_.stage == Course::Stage::kPreviewing && course_.restEnd;
      changed_.wait_for(
          lock, std::chrono::duration<double>(rests ? course_.restEnd.value_or(0) - clock_.seconds() : 3600));
    } else if (action == Action::kBegin) {
      wishes_.needsNewCounts = wishes_.hasChanged = false;
      followed_ = request_;
      isOutdated_ = (tracing_ = {}).get_token();
      course_ = {.stage = Course::Stage::kPreviewing,
                 .isEscapeTime = followed_.scene.mode == Mode::kEscapeTime};
      if (followed_.checkpoint) course_.restEnd = 0;
    } else if (action == Action::kPreview) {
      wishes_.wantsAnotherPreview = false;
      isLate_ = (previewing_ = {}).get_token();
      previewAge_ = {};
    } else if (action == Action::kAdoptChange) {
      wishes_.hasChanged = false;
      followed_ = request_;
    }
    lock.unlock();
    try {
      perform(action);
    } catch (const std::exception& error) {
      session_.reset();
      course_ = {};
      lock.lock();
      wishes_.saves = false;
      lock.unlock();
      report(failureOf(error));
    }
  }
}

void LiveRender::perform(Action action) {
  if (action == Action::kBegin || action == Action::kSwitchBackend) session_.reset();
  if (action == Action::kSwitchBackend) {
    std::unique_lock lock(mutex_);
    wishes_.switchesBackend = false;
    const BackendRequest next = nextBackend_;
    lock.unlock();
    open(next);
  }
  if (action == Action::kPreview) course_.isEscapeTime ? previewEscapes() : preview();
  if (action == Action::kOpenSession) beginWhole();
  if (action == Action::kAdoptChange) adoptChange();
  if (action == Action::kTrace) trace();
  if (action == Action::kPublish) publishWhole();
  if (action == Action::kSave) write();
}

void LiveRender::preview() {
  previewer_.trace(*backend_, followed_.scene, followed_.limits, isLate_, [&](Frame frame) {
    course_ = course_.afterPreview(
        clock_.seconds(),
        1 + static_cast<std::uint64_t>(static_cast<double>(frame.progress.samples) * frame.pixelsInEach));
    if (const std::scoped_lock lock(mutex_); previewer_.addsUp(followed_.scene))
      refinesUntil_ = course_.restEnd.value_or(0);
    publish(std::move(frame));
  });
}

void LiveRender::previewEscapes() {
  constexpr double kStepSeconds = 0.1;
  const Scene& scene = followed_.scene;
  course_.restEnd = 0;
  // The first picture is left to finish if it is nearly there, so that a turning wheel shows something.
  const auto goesOn = [&](const Progress& progress) {
    if (progress.seconds < kStepSeconds) return true;
    noteUnshown(progress);
    std::unique_lock waiting(mutex_);
    if (progress.referenceShare < 1)
      changed_.wait(waiting,
                    [&] { return !wishes_.isPaused || wishes_.saves || isOutdated_.stop_requested(); });
    return !isOutdated_.stop_requested() ||
           (progress.referenceShare == 1 && progress.seconds < kLatePreviewSeconds);
  };
  std::optional<Frame> frame =
      escapePreviewer_.first(*backend_, scene, previewer_.seconds(), {kStepSeconds, isLate_, goesOn});
  for (; frame; frame = escapePreviewer_.finer(*backend_, scene, {kStepSeconds, isOutdated_, goesOn})) {
    publish(std::move(*frame));
    if (isOutdated_.stop_requested()) return;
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
void LiveRender::beginWhole() {
  session_ = openOrResume(*backend_, {followed_.scene, followed_.limits, threads_}, followed_.checkpoint);
  course_.stage = Course::Stage::kTracing;
  course_.progress = session_->progress();
  course_.isDone = session_->isDone();
  course_.hasNews = followed_.checkpoint.has_value();
  course_.maturity = followed_.checkpoint || course_.isEscapeTime ? 1 : 0;
  if (course_.isEscapeTime && !followed_.checkpoint) course_.smoothAt = followed_.scene.image.pixels();
}

// The window recolours densities by itself. They are published again only if a lower limit has ended them, or
// for another filter.
void LiveRender::adoptChange() {
  session_->setLimits(followed_.limits);
  course_.progress = session_->progress();
  course_.isDone = session_->isDone();
  const std::shared_ptr<const Frame> frame = status().frame;
  course_.hasNews = course_.hasNews || course_.isEscapeTime || !frame || frame->maturity < 1 ||
                    frame->scene.tone.denoise != followed_.scene.tone.denoise;
}

void LiveRender::trace() {
  session_->run({course_.stepSeconds(), isOutdated_, [](const Progress& /*progress*/) { return false; }});
  course_.progress = session_->progress();
  course_.isDone = session_->isDone();
  course_.hasNews = true;
  if (course_.isEscapeTime && !course_.beatsPreview()) noteUnshown(course_.progress);
}

void LiveRender::publishWhole() {
  if (course_.isNoiseDue()) session_->measureNoise();
  course_ = course_.afterFrame(session_->progress());
  previewer_.learnFrom(*session_);
  // A checkpoint has a size of its own, which may be more than a texture holds.
  constexpr std::int64_t kLongestSide = 2048;
  const Scene& scene = followed_.scene;
  const std::int64_t shrink = (std::max(scene.image.width, scene.image.height) - 1) / kLongestSide + 1;
  if (followed_.checkpoint && shrink > 1) return publish(shrunkFrame(*session_, scene, shrink, threads_));
  const Filtering filtering = previewer_.filteringFor(scene, course_.maturity);
  Frame frame = frameOf(*session_, scene, filtering, isOutdated_);
  if (isOutdated_.stop_requested()) return;
  frame.isFiltered = filtering.strength > 0;
  frame.maturity = course_.maturity;
  previewer_.remember(frame);
  if (course_.maturity < 1) frame = smoothed(std::move(frame), threads_);
  frame.asked = scene;
  publish(std::move(frame));
}

void LiveRender::publish(Frame frame) {
  {
    const std::scoped_lock lock(mutex_);
    status_.previews += frame.isPreview() ? 1U : 0U;
    status_.previewSamples += frame.isPreview() ? frame.progress.samples : 0;
    status_.unshown.reset();
    frameCameLate_ = wishes_.needsNewCounts;
    status_.frame = std::make_shared<const Frame>(std::move(frame));
    status_.backend = describe(*backend_);
  }
  changed_.notify_all();
  wake_();
}

void LiveRender::write() {
  std::unique_lock lock(mutex_);
  wishes_.saves = false;
  const Outputs outputs{{toSave_}};
  lock.unlock();
  StillWriter(session_->checkpoint(), followed_.scene, threads_)
      .save(
          outputs,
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
