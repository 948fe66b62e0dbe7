// The one table of commands, from which the menus, the shortcuts and the help are all made.
#pragma once

#include <array>
#include <cstdint>
#include <string_view>

#include "base/platform.h"

namespace gb {

enum class Command : std::uint8_t {
  kGallery,
  kOpen,
  kSound,
  kSave,
  kSaveAs,
  kSavePicture,
  kExport,
  kRecord,
  kQuit,
  kUndo,
  kRedo,
  kCopy,
  kCopyLink,
  kPaste,
  kVariations,
  kResetView,
  kFit,
  kSmallBuddha,
  kFrame,
  kProbe,
  kLesson,
  kNoise,
  kPause,
  kTimeline,
  kPlay,
  kPanels,
  kFullScreen,
  kStage,
  kLargerText,
  kSmallerText,
  kUsualText,
  kWelcome,
  kHelp,
};

struct CommandEntry {
  Command command;
  std::string_view menu;
  const char* label;
  // As Window::takeKeys() names it. It may have none.
  const char* key;
};

inline constexpr auto kCommands = std::to_array<CommandEntry>({
    {Command::kGallery, "File", "Gallery...", "G"},
    {Command::kOpen, "File", "Open...", "Ctrl+O"},
    {Command::kSound, "File", "Choose a sound...", ""},
    {Command::kSave, "File", "Save the scene", "Ctrl+S"},
    {Command::kSaveAs, "File", "Save the scene as...", "Ctrl+Shift+S"},
    {Command::kSavePicture, "File", "Save the picture as shown...", "Ctrl+P"},
    {Command::kExport, "File", "Export at any size...", "Ctrl+E"},
    {Command::kRecord, "File", "Record the animation...", "Ctrl+R"},
    {Command::kQuit, "File", "Quit", "Ctrl+Q"},
    {Command::kUndo, "Edit", "Undo", "Ctrl+Z"},
    {Command::kRedo, "Edit", "Redo", "Ctrl+Shift+Z"},
    {Command::kCopy, "Edit", "Copy the scene as text", "Ctrl+C"},
    {Command::kCopyLink, "Edit", "Copy link", "K"},
    {Command::kPaste, "Edit", "Paste a scene", "Ctrl+V"},
    {Command::kVariations, "Edit", "Variations...", "V"},
    {Command::kResetView, "View", "Reset the view", "Home"},
    {Command::kFit, "View", "Fit the subject", "A"},
    {Command::kSmallBuddha, "View", "Fly to the nearest small Buddha", "B"},
    {Command::kFrame, "View", "Show the export's frame", "F"},
    {Command::kProbe, "View", "Draw the orbit under the cursor", "O"},
    {Command::kLesson, "Help", "Lesson: how the picture is made", "L"},
    {Command::kNoise, "View", "Show the noise of unfinished pictures", "N"},
    {Command::kPause, "View", "Pause", "Space"},
    {Command::kTimeline, "View", "Show the timeline", "T"},
    {Command::kPlay, "View", "Play the animation", "P"},
    {Command::kPanels, "View", "Hide the panels", "Tab"},
    {Command::kFullScreen, "View", "Full screen", "F11"},
    {Command::kStage, "View", "Stage: only the picture", "F5"},
    {Command::kLargerText, "View", "Larger text", "Ctrl+Plus"},
    {Command::kSmallerText, "View", "Smaller text", "Ctrl+Minus"},
    {Command::kUsualText, "View", "Usual text", "Ctrl+0"},
    {Command::kWelcome, "Help", "Three things to try", ""},
    {Command::kHelp, "Help", "Mouse and keys", "F1"},
});

// A browser has these itself, or cannot do them.
inline bool isOffered(Command command) {
  return !isInBrowser() ||
         (command != Command::kSound && command != Command::kQuit && command != Command::kStage);
}

// A browser reloads the page on Ctrl+R.
inline const char* keyShownFor(const CommandEntry& entry) {
  return isInBrowser() && entry.command == Command::kRecord ? "" : entry.key;
}

}  // namespace gb
