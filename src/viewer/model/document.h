// The scene as a document: its source, whether it is saved, and the dialogs that open and save it.
#pragma once

#include "scene_io/scene_draft.h"
#include "viewer/dialogs/dialog.h"
#include "viewer/model/message.h"

namespace gb {

class Document {
 public:
  // Also offers what a crash left behind.
  Document(Editor& editor, DialogQueue& dialogs, const std::string& source,
           std::function<void(Message)> tell);

  // These ask first if there is unsaved work. `source` is any SCENE of the command line, or a palette file.
  void open(const std::string& source);
  void paste(const std::string& text);
  void whenSafe(const std::function<void()>& drop);

  void askToOpen();
  void save(const std::function<void()>& then = {});
  void saveAs(const std::function<void()>& then = {});
  // `choose` may throw, and the dialog then stays open.
  void askForPicturePath(const std::string& title, std::function<void(const Path&)> choose);
  void askForVideoPath(std::function<void(const Path&)> choose);
  void askForSound(std::function<void(const Path&)> choose);

  // Takes back a change that would spoil an open checkpoint's counts, and offers to go on without them.
  void guardCheckpoint();
  [[nodiscard]] const std::optional<Path>& checkpoint() const { return checkpoint_; }

  // After each gesture.
  void noteChange() const;

  [[nodiscard]] bool isModified() const { return editor_.valid() != saved_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  // As it was opened.
  [[nodiscard]] const View& homeView() const { return homeView_; }

 private:
  void begin(const Scene& scene, const std::string& source);
  void adopt(const Scene& scene, const std::string& source);
  void writeTo(const Path& path);
  void offerRecovery();
  void warnOf(const SceneDraft& draft);

  Editor& editor_;
  DialogQueue& dialogs_;
  std::function<void(Message)> tell_;
  Scene saved_;
  View homeView_;
  std::string name_;
  // Set only for a scene file. Once we have written it, saving replaces it without asking.
  std::optional<Path> path_;
  bool wroteFile_ = false;
  Path folder_ = ".";
  std::optional<Path> checkpoint_;
  // The last scene that its counts served for.
  Scene served_;
  std::optional<Scene> refused_;
};

}  // namespace gb
