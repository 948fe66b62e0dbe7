// The state behind the window. workspace.cpp runs each frame, and commands.cpp carries out the commands.
#pragma once

#include "viewer/commands.h"
#include "viewer/lesson/lesson.h"
#include "viewer/live/adviser.h"
#include "viewer/live/live_render.h"
#include "viewer/model/exports.h"
#include "viewer/model/flight.h"
#include "viewer/model/keyframe_editing.h"
#include "viewer/model/user_files.h"
#include "viewer/panels/canvas.h"
#include "viewer/remote/remote_control.h"
#include "viewer/sound/music.h"
#include "viewer/viewer.h"
#include "viewer/window.h"

namespace gb {

struct Workspace {
  Workspace(const ViewerSetup& setup, const Notify& log);

  // Shows any error, as attempt() does.
  void perform(Command command);
  // Whether a command that switches something has it on.
  [[nodiscard]] bool isOn(Command command) const;
  // Frames that scene's subject, and takes it as one step of the history.
  void fit(const Scene& scene);
  // With no screen named, it takes the window's own.
  void enterStage(std::optional<std::size_t> screen);
  // The shape of the picture, unless it fills its part of the window.
  [[nodiscard]] std::optional<ImageSize> frame() const;
  // Shows what `action` throws, so that no error closes the window.
  void attempt(const std::function<void()>& action);
  void tell(Message news);

  // Takes in the window's events, before the panels are drawn.
  void beginFrame();
  // Passes their edits on, and draws the picture. `side` is the room for a dialog beside it.
  void endFrame(const Area& side);

  // First, since the rest need its context or wake it.
  Window window;
  Preferences preferences = readPreferences();
  Display display;
  Editor editor;
  DialogQueue dialogs;
  Document document;
  Canvas canvas;
  unsigned threads;
  LiveRender live;
  Adviser adviser{Window::wake};
  Exports exports{editor, document, dialogs};
  Music music;
  KeyframeEditing keyframes{editor, music.beats()};
  // While there is one, it has the picture and the panel.
  std::optional<Lesson> lesson;
  std::optional<Message> message;
  std::bitset<kCommands.size()> switches;
  // Ctrl+C and the like then mean keyframes.
  bool isTimelineHovered = false;
  bool isClosed = false;
  bool keepsUserFiles = true;

 private:
  void carryOut(Command command);
  void press(std::string_view key);
  // Returns whether the key was the timeline's.
  bool pressInTimeline(std::string_view key);
  void pressEscape();
  void turn(Command command, bool isOn) { switches.set(static_cast<std::size_t>(command), isOn); }
  void leaveStage();
  void scaleText(int steps);
  void open(const std::string& file);
  void quit();
  void flyToSmallBuddha();

  void fly(double seconds);
  void teach(double seconds);
  void endGesture();
  void showPicture();
  [[nodiscard]] double previewSeconds() const;
  void takeTurnsWithTracing();

  Notify log_;
  // The command line's limits hold until the sample count is changed in the window.
  Limits givenLimits_;
  std::int64_t givenSamples_;
  Preferences keptPreferences_ = preferences;
  bool closesDialog_ = false;
  bool wasAnimated_ = false;
  Stopwatch sinceFrame_;
  // Since the last turn of the wheel or remote change.
  Stopwatch sinceNudge_;
  Stopwatch sinceTracingsTurn_;
  double drawingSeconds_ = 0.01;
  std::optional<Flight> flight_;
  double flownSeconds_ = 0;
  // What the lesson was made from.
  Scene taught_;
  std::unique_ptr<RemoteControl> remote_;
};

}  // namespace gb
