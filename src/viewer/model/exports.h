// From the wish for a picture or a video, through its dialogs, to the job that writes it.
#pragma once

#include "viewer/dialogs/export_dialog.h"
#include "viewer/live/export_job.h"
#include "viewer/model/document.h"

namespace gb {

class Exports {
 public:
  Exports(Editor& editor, Document& document, DialogQueue& dialogs)
      : editor_(editor), document_(document), dialogs_(dialogs) {}

  // `sound` is the scene's, if it has been read.
  void ask(Medium medium, ImageSize window, const BackendRequest& backend,
           const std::shared_ptr<const Sound>& sound);
  // The size that the dialog would offer for that scene.
  [[nodiscard]] ImageSize videoSizeFor(const Scene& scene) const;
  // Null unless one is running.
  [[nodiscard]] ExportJob* job() const { return job_.get(); }
  // Once, when the job has ended.
  std::optional<Message> takeOutcome();

 private:
  [[nodiscard]] ExportChoice usualChoice(Medium medium) const;
  void startPicture(const ExportChoice& choice, const Path& path, const BackendRequest& backend);
  void startVideo(const Recording& recording, const BackendRequest& backend);

  Editor& editor_;
  Document& document_;
  DialogQueue& dialogs_;
  // For each medium.
  std::array<std::optional<ExportChoice>, 2> lastChoices_;
  std::unique_ptr<ExportJob> job_;
};

}  // namespace gb
