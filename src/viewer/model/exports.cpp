#include "viewer/model/exports.h"

#include "recording/frame_names.h"
#include "viewer/model/navigation.h"
#include "viewer/window.h"

namespace gb {

ImageSize Exports::videoSizeFor(const Scene& scene) const {
  constexpr ImageSize kLargestUsual{1280, 720};
  if (const std::optional<ExportChoice>& last = lastChoices_.at(static_cast<std::size_t>(Medium::kVideo)))
    return last->scene.image;
  // A print's size is no wish for a video.
  if (scene.print.dpi > 0) return kLargestUsual;
  return scene.image.pixels() > kLargestUsual.pixels() ? fitInside(scene.image, kLargestUsual) : scene.image;
}

ExportChoice Exports::usualChoice(Medium medium) const {
  const std::optional<ExportChoice>& last = lastChoices_.at(static_cast<std::size_t>(medium));
  ExportChoice choice = last.value_or(ExportChoice{});
  Scene& scene = choice.scene = editor_.audible(medium == Medium::kVideo ? editor_.valid() : editor_.still());
  if (document_.checkpoint()) choice.quality.reset();
  if (medium == Medium::kPicture) return choice;
  scene.image = videoSizeFor(scene);
  scene.print.supersample = last ? last->scene.print.supersample : 1;
  scene.print.dpi = 0;
  return choice;
}

void Exports::ask(Medium medium, ImageSize window, const BackendRequest& backend,
                  const std::shared_ptr<const Sound>& sound) {
  if (job_) throw InputError("an export is running; wait for it, or cancel it");
  if (medium == Medium::kVideo && !editor_.valid().animation.moves())
    throw InputError(
        "Nothing moves yet. Click the diamond beside a control to give it a keyframe, or add a spin.");
  editor_.playhead.plays = false;
  const auto choose = [=, this](const ExportChoice& choice) {
    lastChoices_.at(static_cast<std::size_t>(medium)) = choice;
    if (medium == Medium::kPicture)
      return document_.askForPicturePath(
          "Export to", [=, this](const Path& path) { startPicture(choice, path, backend); });
    document_.askForVideoPath([=, this](const Path& path) {
      startVideo({.scene = choice.graded(medium), .outputs = {path}, .depth = choice.depth, .sound = sound},
                 backend);
    });
  };
  dialogs_.add(exportDialog(
      {medium, usualChoice(medium), window, document_.checkpoint().has_value(), backend, choose}));
}

void Exports::startPicture(const ExportChoice& choice, const Path& path, const BackendRequest& backend) {
  job_ = std::make_unique<ExportJob>(
      StillExport{choice.graded(Medium::kPicture), path, choice.depth, document_.checkpoint()}, backend,
      Window::wake);
  // The scene keeps the size that it was exported at, so that its frame and its saved file show the same.
  editor_.draft.image = choice.scene.image;
  editor_.draft.print.dpi = choice.scene.print.dpi;
}

void Exports::startVideo(const Recording& recording, const BackendRequest& backend) {
  const auto start = [=, this] { job_ = std::make_unique<ExportJob>(recording, backend, Window::wake); };
  const std::optional<FrameNames> frames = FrameNames::of(recording.outputs.front());
  for (std::size_t frame = 0; frames && frame < recording.scene.animation.frameCount(); ++frame) {
    if (!std::filesystem::exists((*frames)[frame])) continue;
    return dialogs_.add(questionDialog("Replace the frames?",
                                       (*frames)[frame].string() + " is there already.",
                                       {{"Replace them", start}, {"Cancel", {}}}));
  }
  start();
}

std::optional<Message> Exports::takeOutcome() {
  std::optional<Message> outcome = job_ ? job_->takeOutcome() : std::nullopt;
  if (outcome) job_.reset();
  return outcome;
}

}  // namespace gb
