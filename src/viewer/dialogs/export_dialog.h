// Asks for the size and the quality of a picture or a video, and says how long it will take.
#pragma once

#include "devices/choose.h"
#include "recording/quality.h"
#include "viewer/dialogs/dialog.h"

namespace gb {

struct ExportChoice {
  Scene scene;
  // If not set, the scene's own samples and denoising.
  std::optional<Quality> quality = Quality::kGood;
  int depth = 8;

  [[nodiscard]] Scene graded(Medium medium) const {
    return quality ? withQuality(scene, *quality, medium) : scene;
  }
};

struct ExportQuestion {
  Medium medium;
  // The dialog changes a copy of it, and never the window's scene.
  ExportChoice usual;
  ImageSize window;
  // A checkpoint's counts have their size.
  bool isSizeFixed;
  BackendRequest backend;
  // Goes on to ask for the file.
  std::function<void(const ExportChoice&)> choose;
};

std::unique_ptr<Dialog> exportDialog(ExportQuestion question);

}  // namespace gb
