#include "viewer/workspace.h"

#include <algorithm>
#include <utility>

#include "fit/fit.h"
#include "recording/frame_names.h"
#include "scene_io/scene_text.h"
#include "still/outputs.h"
#include "viewer/model/small_buddha.h"
#include "viewer/model/user_files.h"

namespace gb {

Workspace::Workspace(const Scene& scene, const std::string& source, const Limits& limits,
                     const BackendRequest& request, const Notify& log)
    : display(log),
      editor(scene),
      document(editor, dialogs, source, [this](Message news) { tell(std::move(news)); }),
      threads(request.threads),
      live(request, log, Window::wake),
      givenLimits_(limits),
      givenSamples_(scene.sampling.samples) {}

void Workspace::tell(Message news) {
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

void Workspace::perform(Command command) {
  message.reset();
  switch (command) {
    case Command::kGallery:
      return dialogs.add(
          galleryDialog(threads, [this](const std::string& preset) { document.open(preset); }));
    case Command::kOpen: return document.askToOpen();
    case Command::kSave: return document.save();
    case Command::kSaveAs: return document.saveAs();
    case Command::kSavePicture:
      return document.askForPicturePath("Save the picture as shown", [this](const Path& path) {
        checkOutput(path, {.image = document.checkpoint() ? editor.valid().image : canvas.size()});
        live.save(path);
      });
    case Command::kExport:
    case Command::kRecord: return askToExport(command == Command::kRecord);
    case Command::kPlay: editor.playhead.plays = !editor.playhead.plays; return;
    case Command::kQuit: return quit();
    case Command::kUndo:
    case Command::kRedo:
      command == Command::kUndo ? editor.undo() : editor.redo();
      return document.noteChange();
    case Command::kCopy:
      ImGui::SetClipboardText(formatScene(editor.valid()).c_str());
      return tell({"Copied the scene"});
    case Command::kPaste: {
      const char* text = ImGui::GetClipboardText();
      return document.paste(text != nullptr ? text : "");
    }
    case Command::kVariations: return dialogs.add(variationsDialog(editor, threads));
    case Command::kResetView: return editor.editPosed([this] { editor.draft.view = document.homeView(); });
    case Command::kFit: return fit(editor.draft);
    case Command::kSmallBuddha: return flyToSmallBuddha();
    case Command::kHelp: return dialogs.add(helpDialog());
    case Command::kFullScreen: window.toggleFullScreen(); break;
    case Command::kFrame:
    case Command::kProbe:
    case Command::kNoise:
    case Command::kPause:
    case Command::kTimeline:
    case Command::kPanels: break;
  }
  switches.flip(static_cast<std::size_t>(command));
}

void Workspace::fit(const Scene& scene) {
  Scene shown = scene;
  // It must show whole in the window and in an export, so it is fitted to the narrower of them.
  const auto widthOf = [](ImageSize size) {
    return static_cast<double>(size.width) / static_cast<double>(size.height);
  };
  if (widthOf(canvas.size()) < widthOf(scene.image)) shown.image = canvas.size();
  validate(shown);
  shown = fitted(shown, threads);
  shown.image = scene.image;
  editor.draft = shown;
  flight_.reset();
}

void Workspace::flyToSmallBuddha() {
  flight_.emplace(editor.still().view, nearestSmallBuddha(editor.still()));
  flownSeconds_ = 0;
  editor.playhead.plays = false;
  Window::wake();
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

void Workspace::askToExport(bool isAnimation) {
  if (exporting) throw InputError("an export is running; wait for it, or cancel it");
  if (isAnimation && !editor.valid().animation.moves())
    throw InputError(
        "Nothing moves yet. Click the diamond beside a control to give it a keyframe, or add a spin.");
  const ImageSize shown = canvas.size();
  switches.set(static_cast<std::size_t>(Command::kFrame));
  editor.playhead.plays = false;
  dialogs.add(exportDialog(editor, shown, isAnimation, [this, isAnimation](int depth) {
    if (isAnimation)
      return document.askForVideoPath([this, depth](const Path& path) { startRecording(path, depth); });
    document.askForPicturePath("Export to", [this, depth](const Path& path) {
      exporting = std::make_unique<ExportJob>(
          StillExport{editor.audible(editor.still()), path, depth, document.checkpoint()},
          live.status().request, Window::wake);
    });
  }));
}

void Workspace::startRecording(const Path& path, int depth) {
  const auto start = [this, recording = Recording{
                                .scene = editor.audible(editor.valid()), .outputs = {path}, .depth = depth}] {
    exporting = std::make_unique<ExportJob>(recording, live.status().request, Window::wake);
  };
  const std::optional<FrameNames> frames = FrameNames::of(path);
  for (std::size_t frame = 0; frames && frame < editor.valid().animation.frameCount(); ++frame) {
    if (!std::filesystem::exists((*frames)[frame])) continue;
    return dialogs.add(questionDialog("Replace the frames?", (*frames)[frame].string() + " is there already.",
                                      {{"Replace them", start}, {"Cancel", {}}}));
  }
  start();
}

void Workspace::quit() {
  const auto close = [this] {
    document.whenSafe([this] {
      dropRecovery();
      isClosed = true;
    });
  };
  if (!exporting) return close();
  dialogs.add(questionDialog("An export is running", "Quitting cancels it.",
                             {{"Quit all the same", close}, {"Cancel", {}}}));
}

void Workspace::beginFrame() {
  // The window may have slept for long before playing began.
  constexpr double kLongestStep = 0.25;
  const double seconds = std::min(std::exchange(sinceFrame_, {}).seconds(), kLongestStep);
  editor.playhead.advance(seconds, editor.valid().animation);
  fly(seconds);
  const bool isAnimated = editor.valid().animation.moves();
  if (!std::exchange(wasAnimated_, isAnimated) && isAnimated)
    switches.set(static_cast<std::size_t>(Command::kTimeline));
  escapePressed_ = false;
  const bool isTyping = ImGui::GetIO().WantTextInput;
  for (const std::string& typed : window.takeKeys()) {
    escapePressed_ = escapePressed_ || typed == "Escape";
    const std::string_view key = typed == "Ctrl+Y" ? "Ctrl+Shift+Z" : std::string_view(typed);
    const auto entry = std::ranges::find(kCommands, key,
                                         [](const CommandEntry& each) { return std::string_view(each.key); });
    if (entry == kCommands.end() || dialogs.isShowing()) continue;
    // A text box keeps its letters, and its own undo and clipboard.
    if (!isTyping || (entry->menu == "File" && key.starts_with("Ctrl")) || key.starts_with("F1"))
      attempt([&] { perform(entry->command); });
  }
  if (const std::vector<std::string> dropped = window.takeDroppedFiles(); !dropped.empty())
    attempt([&] { document.open(dropped.front()); });
  if (window.takeCloseRequest()) quit();

  if (const std::optional<Message> news = live.takeMessage()) tell(*news);
  if (const std::optional<Message> news = exporting ? exporting->takeOutcome() : std::nullopt) {
    tell(*news);
    exporting.reset();
  }
}

void Workspace::takeTurnsWithTracing() {
  constexpr double kFrameSeconds = 0.031;
  constexpr double kLeastPreviewSeconds = 0.01;
  // A longer gap is a pause, and says nothing of the drawing.
  if (const double drawing = sinceTracingsTurn_.seconds(); drawing < kFrameSeconds)
    drawingSeconds_ = std::lerp(drawingSeconds_, drawing, 0.1);
  live.setPreviewSeconds(std::max(kLeastPreviewSeconds, kFrameSeconds - drawingSeconds_));
  sinceTracingsTurn_ = live.awaitPreview() ? Stopwatch() : sinceTracingsTurn_;
}

void Workspace::endFrame() {
  dialogs.draw(escapePressed_);
  if (escapePressed_) message.reset();
  editor.commit();
  document.guardCheckpoint();

  // Turns of the wheel that follow each other are one gesture.
  constexpr double kWheelPause = 0.4;
  if (ImGui::GetIO().MouseWheel != 0) sinceWheel_ = {};
  const bool isWheeling = sinceWheel_.seconds() < kWheelPause;
  if (!ImGui::IsAnyItemActive() && !isWheeling && !flight_ && !isClosed && editor.endGesture() &&
      keepsUnsavedWork)
    document.noteChange();

  Scene shown = editor.audible(editor.still());
  if (!document.checkpoint()) shown.image = canvas.size();
  const Limits limits = shown.sampling.samples == givenSamples_ ? givenLimits_ : Limits{};
  live.setFiltering(!isOn(Command::kNoise));
  live.setPaused(isOn(Command::kPause) || window.isMinimised());
  const bool hasChanged = live.show(shown, limits.orSamplesOf(shown), document.checkpoint());
  // Playing may go on for ever, and is no hand.
  if (exporting && hasChanged && !editor.playhead.plays) exporting->yield();
  // A software driver and the tracer need the same cores. Taking turns shows a change in the frame that made
  // it.
  if (window.isSoftware()) takeTurnsWithTracing();
  attempt([&] { display.update(live.status().frame, shown); });
  canvas.drawPicture(shown, display);
  // Muting a channel is no fault.
  Scene judged = editor.still();
  judged.image = shown.image;
  attempt([&] {
    if (adviser.follow(judged, live.status().frame)) Window::wake();
  });
  if (isWheeling || display.isEasing() || (editor.playhead.plays && !window.isMinimised())) Window::wake();
  window.setTitle((document.isModified() ? "*" : "") + document.name() + " - greenbrot");
}

}  // namespace gb
