#include "viewer/workspace.h"

#include <algorithm>
#include <utility>

namespace gb {
namespace {

constexpr double kTurnSeconds = 0.031;

}  // namespace

Workspace::Workspace(const ViewerSetup& setup, const Notify& log)
    : display(log),
      editor(setup.scene),
      document(editor, dialogs, setup.source, [this](Message news) { tell(std::move(news)); }),
      threads(setup.backend.threads),
      live(setup.backend, log, Window::wake),
      music(
          threads, [this](Message news) { tell(std::move(news)); }, Window::wake),
      log_(log),
      givenLimits_(setup.limits),
      givenSamples_(setup.scene.sampling.samples),
      remote_(setup.osc ? std::make_unique<RemoteControl>(*setup.osc, Window::wake) : nullptr) {
  window.setTextScale(preferences.textScale);
  if (!setup.stage) return;
  enterStage(setup.stage);
  editor.playhead.plays = setup.scene.animation.moves();
}

void Workspace::tell(Message news) {
  // The audience must not see it, but the performer may have a terminal.
  if (isOn(Command::kStage)) log_(news.text);
  message = std::move(news);
  Window::wake();
}

void Workspace::attempt(const std::function<void()>& action) {
  try {
    action();
  } catch (const std::exception& error) {
    tell(failureOf(error));
  }
}

std::optional<ImageSize> Workspace::frame() const {
  if (const Dialog* dialog = dialogs.shown(); dialog != nullptr && dialog->frame()) return dialog->frame();
  const bool isFramed = (isOn(Command::kFrame) && !isOn(Command::kStage)) || document.checkpoint();
  return isFramed ? std::optional(editor.valid().image) : std::nullopt;
}

// Any other change of the view, by hand or by undo, ends the flight where it is.
void Workspace::fly(double seconds) {
  if (!flight_) return;
  const bool wasSteered = flownSeconds_ > 0 && editor.still().view != flight_->at(flownSeconds_);
  flownSeconds_ += seconds;
  if (!wasSteered) editor.editPosed([&] { editor.draft.view = flight_->at(flownSeconds_); });
  if (wasSteered || flownSeconds_ >= flight_->seconds()) flight_.reset();
  Window::wake();
}

void Workspace::teach(double seconds) {
  if (!lesson) return;
  if (editor.still() != taught_) attempt([&] { lesson.emplace(taught_ = editor.still()); });
  if (!lesson || lesson->isPaused || lesson->isAtFullSpeed()) return;
  lesson->advance(seconds);
  Window::wake();
}

void Workspace::beginFrame() {
  // The window may have slept for long before playing began.
  constexpr double kLongestStep = 0.25;
  const double seconds = std::min(std::exchange(sinceFrame_, {}).seconds(), kLongestStep);
  music.follow(editor);
  music.advance(editor.playhead, editor.valid().animation, seconds);
  fly(seconds);
  teach(seconds);
  if (remote_ && remote_->applyTo(editor, [this](Message news) { tell(std::move(news)); })) {
    editor.isGestureRemote = true;
    sinceNudge_ = {};
  }
  const bool isAnimated = editor.valid().animation.moves() || !editor.valid().animation.sound.empty();
  if (!std::exchange(wasAnimated_, isAnimated) && isAnimated) turn(Command::kTimeline, true);
  closesDialog_ = false;
  for (const std::string& key : window.takeKeys()) press(key);
  isTimelineHovered = false;
  if (const std::vector<std::string> dropped = window.takeDroppedFiles(); !dropped.empty())
    attempt([&] { open(dropped.front()); });
  if (window.takeCloseRequest()) quit();
  if (const std::optional<Message> news = live.takeMessage()) tell(*news);
  if (const std::optional<Message> news = exports.takeOutcome()) tell(*news);
}

double Workspace::previewSeconds() const {
  // A performer feels a delay sooner than the noise, which further previews remove.
  constexpr double kOfRemoteChange = 0.006;
  constexpr double kLeastInATurn = 0.01;
  if (editor.isGestureRemote) return kOfRemoteChange;
  return window.isSoftware() ? std::max(kLeastInATurn, kTurnSeconds - drawingSeconds_)
                             : LiveRender::kPreviewSeconds;
}

void Workspace::takeTurnsWithTracing() {
  // A longer gap is a pause, and says nothing of the drawing.
  if (const double drawing = sinceTracingsTurn_.seconds(); drawing < kTurnSeconds)
    drawingSeconds_ = std::lerp(drawingSeconds_, drawing, 0.1);
  sinceTracingsTurn_ = live.awaitPreview() ? Stopwatch() : sinceTracingsTurn_;
}

// Turns of the wheel that follow each other are one gesture, and so are remote changes.
void Workspace::endGesture() {
  constexpr double kPause = 0.4;
  if (ImGui::GetIO().MouseWheel != 0) sinceNudge_ = {};
  // A needless frame would delay the next remote change. RemoteControl wakes us after a pause.
  if (sinceNudge_.seconds() < kPause) return editor.isGestureRemote ? void() : Window::wake();
  if (ImGui::IsAnyItemActive() || flight_ || isClosed) return;
  if (editor.endGesture() && keepsUserFiles) document.noteChange();
  if (std::exchange(keptPreferences_, preferences) != preferences && keepsUserFiles)
    keepPreferences(preferences);
}

void Workspace::showPicture() {
  const std::optional<Path> checkpoint = lesson ? std::nullopt : document.checkpoint();
  Scene shown = lesson ? lesson->scene() : editor.audible(editor.still());
  if (!checkpoint) shown.image = canvas.size();
  const Limits limits = shown.sampling.samples == givenSamples_ ? givenLimits_ : Limits{};
  const bool isPiling = lesson && !lesson->isAtFullSpeed();
  const bool isWaiting = isOn(Command::kPause) || isPiling || window.isMinimised() ||
                         (dialogs.isShowing() && dialogs.shown()->pausesPicture());
  live.setFiltering(!isOn(Command::kNoise));
  live.setPaused(isWaiting && !isOn(Command::kStage));
  live.setPreviewSeconds(previewSeconds());
  const bool hasChanged = live.show(shown, limits.orSamplesOf(shown), checkpoint);
  // Playing may go on for ever, and is no hand.
  if (exports.job() != nullptr && hasChanged && !editor.playhead.plays) exports.job()->yield();
  // A software driver needs the tracer's cores. Taking turns shows a change in the frame that made it.
  if (window.isSoftware()) takeTurnsWithTracing();
  attempt([&] {
    const std::shared_ptr<const Frame> frame = lesson && isPiling ? lesson->pile() : live.status().frame;
    display.update(frame, isPiling ? frame->scene : shown);
  });
  canvas.drawPicture(shown, display);
  if (lesson) return;
  // Muting a channel is no fault.
  Scene judged = editor.still();
  judged.image = shown.image;
  attempt([&] {
    if (adviser.follow(judged, live.status().frame)) Window::wake();
  });
}

void Workspace::endFrame(const Area& side) {
  // One that was asked for in this frame has no room beside the picture yet.
  const bool waits = dialogs.isShowing() && dialogs.shown()->isBeside() && side.isEmpty();
  if (!waits && !isOn(Command::kStage)) dialogs.draw(closesDialog_, side);
  editor.commit();
  document.guardCheckpoint();
  endGesture();
  showPicture();
  if (display.isEasing() || (editor.playhead.plays && !window.isMinimised())) Window::wake();
  window.setTextScale(preferences.textScale);
  window.setTitle((document.isModified() ? "*" : "") + document.name() + " - greenbrot");
}

}  // namespace gb
