#include "viewer/model/document.h"

#include <utility>

#include "base/platform.h"
#include "scene_io/palette_file.h"
#include "scene_io/pasted_scene.h"
#include "scene_io/scene_link.h"
#include "scene_io/scene_text.h"
#include "sound/sound.h"
#include "still/outputs.h"
#include "still/scene_source.h"
#include "viewer/model/user_files.h"

namespace gb {

Document::Document(Editor& editor, DialogQueue& dialogs, const std::string& source,
                   std::function<void(Message)> tell)
    : editor_(editor), dialogs_(dialogs), tell_(std::move(tell)) {
  begin(editor.valid(), source);
  offerRecovery();
}

void Document::begin(const Scene& scene, const std::string& source) {
  checkpoint_ = isCheckpointName(source) ? std::optional(std::filesystem::absolute(source)) : std::nullopt;
  served_ = scene;
  editor_.playhead = {};
  adopt(scene, isLink(source) ? "shared" : source);
}

void Document::guardCheckpoint() {
  if (!dialogs_.isShowing()) refused_.reset();
  if (!checkpoint_) return;
  const std::optional<std::string> key =
      editor_.valid().animation.moves() ? "animation" : spoilingKey(served_, editor_.valid());
  if (!key) {
    served_ = editor_.valid();
    return;
  }
  const auto leave = [this] {
    checkpoint_.reset();
    editor_.draft = refused_.value_or(served_);
  };
  if (!std::exchange(refused_, editor_.valid())) {
    dialogs_.add(
        questionDialog("A checkpoint is open",
                       "Changing " + *key + " would spoil its counts. The file stays as it is either way.",
                       {{"Keep the counts", {}}, {"Start afresh with the change", leave}}));
  }
  editor_.draft = served_;
  editor_.commit();
}

void Document::adopt(const Scene& scene, const std::string& source) {
  editor_.draft = saved_ = scene;
  editor_.muted = editor_.soloed = {};
  editor_.endGesture();
  homeView_ = scene.view;
  wroteFile_ = false;
  const Path path(source);
  name_ = path.stem().string();
  path_ = extensionOf(path) == ".toml" ? std::optional(path) : std::nullopt;
  if (!path.has_extension() || isInBrowser()) return;
  folder_ = std::filesystem::absolute(path).parent_path();
  noteRecentFile(path);
}

void Document::offerRecovery() {
  const std::optional<Path> abandoned = findAbandonedWork();
  if (!abandoned) return;
  const auto discard = [file = *abandoned] { std::filesystem::remove(file); };
  const auto restore = [this, discard, file = *abandoned] {
    begin(openScene(file.string()).draft.finish(), "recovered");
    // It is in no file of the user's yet.
    saved_.format = 0;
    discard();
    noteChange();
  };
  dialogs_.add(questionDialog(
      "Unsaved work", "greenbrot did not close properly last time. Open the scene that you were working on?",
      {{"Open it", restore}, {"Discard it", discard}}));
}

void Document::whenSafe(const std::function<void()>& drop) {
  if (!isModified()) return drop();
  dialogs_.add(
      questionDialog("Unsaved changes", "The scene has changes that are not saved.",
                     {{"Save them", [this, drop] { save(drop); }}, {"Discard them", drop}, {"Cancel", {}}}));
}

void Document::open(const std::string& source) {
  if (const std::string extension = extensionOf(source); extension == ".map" || extension == ".gpl") {
    editor_.draft.tone.palette = loadPalette(source, {});
    return;
  }
  const SceneDraft draft = openScene(source).draft;
  whenSafe([this, source, draft, scene = draft.finish()] {
    begin(scene, source);
    noteChange();
    warnOf(draft);
  });
}

// Pasting is an edit that can be undone, so it does not ask.
void Document::paste(const std::string& text) {
  const SceneDraft draft = parsePasted(text, editor_.draft, folder_);
  editor_.draft = draft.scene;
  if (draft.origins.size() == 1 && draft.origins.contains("orbit.formula")) editor_.followFormulas();
  warnOf(draft);
}

void Document::warnOf(const SceneDraft& draft) {
  if (!draft.doubts.empty()) tell_({.text = draft.warnings().front(), .isWarning = true});
}

void Document::askToOpen() {
  dialogs_.add(fileDialog({"Open a scene",
                           {".toml", ".png", ".gif", ".gbh", ".exp", ".kfr", ".par", ".xpf"},
                           "",
                           folder_,
                           [this](const Path& path) { open(path.string()); }}));
}

void Document::save(const std::function<void()>& then) {
  if (!path_ || isInBrowser()) return saveAs(then);
  const auto write = [this, then, path = *path_] {
    writeTo(path);
    if (then) then();
  };
  if (wroteFile_) return write();
  dialogs_.add(questionDialog(
      "Replace the file?", path_->string() + " will be written anew, without any comments that it has.",
      {{"Replace it", write}, {"Save as...", [this, then] { saveAs(then); }}, {"Cancel", {}}}));
}

void Document::saveAs(const std::function<void()>& then) {
  dialogs_.add(fileDialog({"Save the scene", {".toml"}, name_, folder_, [this, then](const Path& path) {
                             if (extensionOf(path) != ".toml")
                               throw InputError("the name of a scene file ends in .toml");
                             writeTo(path);
                             if (then) then();
                           }}));
}

void Document::writeTo(const Path& path) {
  requireWritable(path);
  Scene scene = editor_.valid();
  scene.animation.nameSoundFrom(std::filesystem::absolute(path).parent_path());
  writeTextFile(path, formatScene(scene));
  adopt(scene, path.string());
  wroteFile_ = true;
  noteChange();
  tell_({"Saved " + path.string()});
}

void Document::askForPicturePath(const std::string& title, std::function<void(const Path&)> choose) {
  dialogs_.add(fileDialog(
      {title, {".png", ".jpg", ".bmp", ".gif", ".exr", ".npy", ".gbh"}, name_, folder_, std::move(choose)}));
}

void Document::askForVideoPath(std::function<void(const Path&)> choose) {
  dialogs_.add(fileDialog({"Record to", {".mp4", ".webm", ".gif"}, name_, folder_, std::move(choose)}));
}

void Document::askForSound(std::function<void(const Path&)> choose) {
  dialogs_.add(fileDialog({"Choose a sound", soundExtensions(), "", folder_, std::move(choose)}));
}

void Document::noteChange() const { isModified() ? keepForRecovery(editor_.valid()) : dropRecovery(); }

}  // namespace gb
