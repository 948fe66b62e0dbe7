#include "viewer/workspace.h"

#include <algorithm>

#include "io/outputs.h"
#include "io/scene_text.h"
#include "viewer/memory.h"

namespace gb {

Workspace::Workspace(const Scene& scene, const std::string& source, const Limits& limits,
                     const BackendRequest& request, const Notify& log)
    : display(log),
      editor(scene),
      document(editor, dialogs, source, [this](Message news) { tell(std::move(news)); }),
      threads(request.threads),
      // With a software driver the window waits for each preview.
      live(request, window.isSoftware() ? 0.008 : 0.028, log, Window::wake),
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
        checkOutput(path, {.image = canvas.size()});
        live.save(path);
      });
    case Command::kExport: return askToExport();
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
    case Command::kResetView: editor.draft.view = document.homeView(); return;
    case Command::kHelp: return dialogs.add(helpDialog());
    case Command::kFullScreen: window.toggleFullScreen(); break;
    case Command::kFrame:
    case Command::kProbe:
    case Command::kPause:
    case Command::kPanels: break;
  }
  switches.flip(static_cast<std::size_t>(command));
}

void Workspace::askToExport() {
  if (exporting) throw InputError("an export is running; wait for it, or cancel it");
  const ImageSize shown = canvas.size();
  switches.set(static_cast<std::size_t>(Command::kFrame));
  dialogs.add(exportDialog(editor, shown, [this](int depth) {
    document.askForPicturePath("Export to", [this, depth](const Path& path) {
      exporting =
          std::make_unique<ExportJob>(editor.audible(), path, depth, live.status().request, Window::wake);
    });
  }));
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
  escapePressed_ = false;
  const bool isTyping = ImGui::GetIO().WantTextInput;
  for (const std::string& typed : window.takeKeys()) {
    escapePressed_ = escapePressed_ || typed == "Escape";
    const std::string_view key = typed == "Ctrl+Y" ? "Ctrl+Shift+Z" : std::string_view(typed);
    const auto* entry = std::ranges::find(
        kCommands, key, [](const CommandEntry& each) { return std::string_view(each.key); });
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

void Workspace::endFrame() {
  dialogs.draw(escapePressed_);
  if (escapePressed_) message.reset();
  editor.commit();

  // Turns of the wheel that follow each other are one gesture.
  constexpr double kWheelPause = 0.4;
  if (ImGui::GetIO().MouseWheel != 0) sinceWheel_ = {};
  const bool isWheeling = sinceWheel_.seconds() < kWheelPause;
  if (!ImGui::IsAnyItemActive() && !isWheeling && !isClosed && editor.endGesture()) document.noteChange();

  Scene shown = editor.audible();
  shown.image = canvas.size();
  const bool keepsGivenLimits = givenLimits_ != Limits{} && shown.sampling.samples == givenSamples_;
  live.setPaused(isOn(Command::kPause) || window.isMinimised());
  live.show(shown, keepsGivenLimits ? givenLimits_
                                    : Limits{.samples = static_cast<std::uint64_t>(shown.sampling.samples)});
  // A software driver and the tracer need the same cores. Taking turns shows a change in the frame that made
  // it.
  if (window.isSoftware()) live.awaitPreview();
  attempt([&] { display.update(live.status().frame, shown); });
  canvas.drawPicture(shown, display);
  if (isWheeling || display.isEasing()) Window::wake();
  window.setTitle((document.isModified() ? "*" : "") + document.name() + " - greenbrot");
}

}  // namespace gb
