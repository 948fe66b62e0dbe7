#include <algorithm>

#include "fit/fit.h"
#include "scene_io/scene_link.h"
#include "scene_io/scene_text.h"
#include "still/outputs.h"
#include "viewer/model/small_buddha.h"
#include "viewer/widgets/slider.h"
#include "viewer/workspace.h"

namespace gb {

bool Workspace::isOn(Command command) const {
  if (command == Command::kPlay) return editor.playhead.plays;
  if (command == Command::kLesson) return lesson.has_value();
  if (command == Command::kFullScreen) return window.isFullScreen();
  if (command == Command::kPause && lesson) return lesson->isPaused;
  return switches[static_cast<std::size_t>(command)];
}

void Workspace::perform(Command command) {
  message.reset();
  attempt([&] { carryOut(command); });
}

void Workspace::carryOut(Command command) {
  constexpr std::array kOfTheSceneItself{Command::kSavePicture, Command::kExport, Command::kRecord,
                                         Command::kVariations, Command::kPlay};
  if (std::ranges::count(kOfTheSceneItself, command) > 0) lesson.reset();
  switch (command) {
    case Command::kGallery:
      return dialogs.add(galleryDialog([this](const std::string& preset) { document.open(preset); }));
    case Command::kOpen: return document.askToOpen();
    case Command::kSound: return document.askForSound([this](const Path& path) { music.offer(path); });
    case Command::kSave: return document.save();
    case Command::kSaveAs: return document.saveAs();
    case Command::kSavePicture:
      return document.askForPicturePath("Save the picture as shown", [this](const Path& path) {
        checkOutput(path, {.image = document.checkpoint() ? editor.valid().image : canvas.size()});
        live.save(path);
      });
    case Command::kExport:
    case Command::kRecord:
      return exports.ask(command == Command::kRecord ? Medium::kVideo : Medium::kPicture, canvas.size(),
                         live.status().request, music.sound());
    case Command::kPlay: editor.playhead.plays = !editor.playhead.plays; return;
    case Command::kQuit: return quit();
    case Command::kUndo:
    case Command::kRedo:
      command == Command::kUndo ? editor.undo() : editor.redo();
      return document.noteChange();
    case Command::kCopy: {
      Scene scene = editor.valid();
      scene.animation.nameSoundFrom({});
      ImGui::SetClipboardText(formatScene(scene).c_str());
      return tell({"Copied the scene"});
    }
    case Command::kCopyLink:
      ImGui::SetClipboardText(linkTo(editor.valid(), Window::pageAddress()).c_str());
      return tell({editor.valid().animation.sound.empty() ? "Copied the link"
                                                          : "Copied the link, which leaves the sound out"});
    case Command::kPaste: {
      const char* text = ImGui::GetClipboardText();
      return document.paste(text != nullptr ? text : "");
    }
    case Command::kVariations: return dialogs.add(variationsDialog(editor, threads));
    case Command::kResetView: return editor.editPosed([this] { editor.draft.view = document.homeView(); });
    case Command::kFit: return fit(editor.draft);
    case Command::kSmallBuddha: return flyToSmallBuddha();
    case Command::kLesson:
      if (lesson) return lesson.reset();
      editor.playhead.plays = false;
      lesson.emplace(taught_ = editor.still());
      return;
    case Command::kHelp: return dialogs.add(helpDialog());
    case Command::kWelcome: preferences.isWelcomed = false; return;
    case Command::kFullScreen: return window.isFullScreen() ? window.leaveFullScreen() : window.fillScreen();
    case Command::kStage: return isOn(command) ? leaveStage() : enterStage(std::nullopt);
    case Command::kLargerText: return scaleText(1);
    case Command::kSmallerText: return scaleText(-1);
    case Command::kUsualText: preferences.textScale = 1; return;
    case Command::kPause:
      if (!lesson) break;
      lesson->isPaused = !lesson->isPaused;
      return;
    case Command::kTimeline:
      if (!std::exchange(lesson, std::nullopt)) break;
      return turn(command, true);
    case Command::kFrame:
    case Command::kProbe:
    case Command::kNoise:
    case Command::kPanels: break;
  }
  turn(command, !isOn(command));
}

bool Workspace::pressInTimeline(std::string_view key) {
  const bool hasSelection = keyframes.selection.count() > 0;
  const bool hasArrows = !isSliderTakingArrows();
  if (hasArrows && (key == "Left" || key == "Right")) {
    keyframes.stepFrames(key == "Left" ? -1 : 1);
  } else if (hasArrows && (key == "Down" || key == "Up")) {
    keyframes.stepKeyframes(key == "Down" ? -1 : 1);
  } else if (key == "Ctrl+A") {
    keyframes.selectAll();
  } else if (key == "Delete") {
    keyframes.remove();
  } else if (key == "Ctrl+C" && isTimelineHovered && hasSelection) {
    keyframes.copy();
  } else if (key == "Ctrl+V" && isTimelineHovered && keyframes.canPaste()) {
    keyframes.paste();
  } else {
    return false;
  }
  return true;
}

// It closes what is on top, one thing at a time.
void Workspace::pressEscape() {
  if (isOn(Command::kStage)) return leaveStage();
  if (ImGui::GetIO().WantTextInput && !dialogs.isShowing()) return;
  if (closeMenus()) return;
  closesDialog_ = dialogs.isShowing();
  if (closesDialog_) return;
  message.reset();
  preferences.isWelcomed = true;
}

void Workspace::press(std::string_view key) {
  constexpr std::array kOnStage{Command::kStage, Command::kPlay,      Command::kUndo,
                                Command::kRedo,  Command::kResetView, Command::kQuit};
  if (key == "Escape") return pressEscape();
  const bool isOnStage = isOn(Command::kStage);
  if (key.empty() || (dialogs.isShowing() && !isOnStage)) return;
  const bool isTyping = ImGui::GetIO().WantTextInput;
  if (lesson && key == "Right" && !isTyping && !isSliderTakingArrows()) return lesson->step();
  const bool showsTimeline = isOn(Command::kTimeline) && !isOn(Command::kPanels) && !isOnStage && !lesson;
  if (showsTimeline && !isTyping && pressInTimeline(key)) return;
  const auto entry = std::ranges::find(kCommands, key == "Ctrl+Y" ? "Ctrl+Shift+Z" : key,
                                       [](const CommandEntry& each) { return std::string_view(each.key); });
  if (entry == kCommands.end() || !isOffered(entry->command) ||
      (isOnStage && std::ranges::count(kOnStage, entry->command) == 0))
    return;
  // A text box keeps its letters, and its own undo and clipboard.
  if (!isTyping || (entry->menu == "File" && key.starts_with("Ctrl")) ||
      (key.size() > 1 && key.starts_with('F')))
    perform(entry->command);
}

void Workspace::enterStage(std::optional<std::size_t> screen) {
  if (const std::size_t count = Window::screenNames().size(); screen && *screen >= count)
    throw InputError("there is no screen " + std::to_string(*screen + 1) + "; the last is " +
                     std::to_string(count));
  window.fillScreen(screen);
  turn(Command::kStage, true);
  turn(Command::kPause, false);
}

void Workspace::leaveStage() {
  window.leaveFullScreen();
  turn(Command::kStage, false);
}

void Workspace::scaleText(int steps) {
  const std::ptrdiff_t present =
      std::ranges::lower_bound(kTextScales, preferences.textScale) - kTextScales.begin();
  preferences.textScale = kTextScales.at(
      static_cast<std::size_t>(std::clamp<std::ptrdiff_t>(present + steps, 0, kTextScales.size() - 1)));
}

void Workspace::open(const std::string& file) {
  const bool isSound = std::ranges::count(soundExtensions(), extensionOf(file)) > 0;
  if (isSound && isInBrowser()) throw InputError("sound needs the desktop program");
  isSound ? music.offer(file) : document.open(file);
}

void Workspace::fit(const Scene& scene) {
  Scene shown = scene;
  // It must show whole in the window and in an export, so it is fitted to the narrower of them.
  const auto widthOf = [](ImageSize size) {
    return static_cast<double>(size.width) / static_cast<double>(size.height);
  };
  if (scene.animation.moves()) shown.image = exports.videoSizeFor(scene);
  if (widthOf(canvas.size()) < widthOf(shown.image)) shown.image = canvas.size();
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

void Workspace::quit() {
  if (isOn(Command::kStage)) leaveStage();
  const auto close = [this] {
    document.whenSafe([this] {
      dropRecovery();
      isClosed = true;
    });
  };
  if (exports.job() == nullptr) return close();
  dialogs.add(questionDialog("An export is running", "Quitting cancels it.",
                             {{"Quit all the same", close}, {"Cancel", {}}}));
}

}  // namespace gb
