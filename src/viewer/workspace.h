// All that is behind the window, and what each command does to it.
#pragma once

#include "viewer/commands.h"
#include "viewer/live/adviser.h"
#include "viewer/live/export_job.h"
#include "viewer/live/live_render.h"
#include "viewer/model/document.h"
#include "viewer/model/flight.h"
#include "viewer/panels/canvas.h"
#include "viewer/window.h"

namespace gb {

struct Workspace {
  Workspace(const Scene& scene, const std::string& source, const Limits& limits,
            const BackendRequest& request, const Notify& log);

  void perform(Command command);
  // Whether a command that switches something has it on.
  [[nodiscard]] bool isOn(Command command) const {
    return command == Command::kPlay ? editor.playhead.plays : switches[static_cast<std::size_t>(command)];
  }
  // Frames that scene's subject, and takes it as one step of the history.
  void fit(const Scene& scene);
  // Shows what `action` throws, so that no error closes the window.
  void attempt(const std::function<void()>& action);
  void tell(Message news);

  // Takes in the window's events, before the panels are drawn.
  void beginFrame();
  // Passes their edits on, and draws the picture.
  void endFrame();

  // First, since the rest need its context or wake it.
  Window window;
  Display display;
  Editor editor;
  DialogQueue dialogs;
  Document document;
  Canvas canvas;
  unsigned threads;
  LiveRender live;
  Adviser adviser{Window::wake};
  std::unique_ptr<ExportJob> exporting;
  std::optional<Message> message;
  std::bitset<kCommands.size()> switches;
  bool isClosed = false;
  bool keepsUnsavedWork = true;

 private:
  void askToExport(bool isAnimation);
  void startRecording(const Path& path, int depth);
  void quit();
  void flyToSmallBuddha();
  void fly(double seconds);
  void takeTurnsWithTracing();

  // The command line's limits hold until the sample count is changed in the window.
  Limits givenLimits_;
  std::int64_t givenSamples_;
  bool escapePressed_ = false;
  bool wasAnimated_ = false;
  Stopwatch sinceFrame_;
  Stopwatch sinceWheel_;
  Stopwatch sinceTracingsTurn_;
  double drawingSeconds_ = 0.01;
  std::optional<Flight> flight_;
  double flownSeconds_ = 0;
};

}  // namespace gb
