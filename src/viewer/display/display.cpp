#include "viewer/display/display.h"

#include <algorithm>
#include <utility>

#include "develop/finisher.h"
#include "viewer/display/textures.h"
#include "viewer/model/navigation.h"

namespace gb {
namespace {

// The look may have moved on from the scene that an escape-time frame shows, colours and all.
bool isTracedLike(const Frame& frame, Scene look) {
  placeLike(look, frame.asked);
  return look == frame.asked;
}

}  // namespace

std::vector<PictureLayer> Display::layers() const {
  std::vector<PictureLayer> layers;
  if (frame_) layers.push_back({&picture_, &frame_->scene, 1});
  if (reprojection_) layers.push_back({&earlierPicture_, &reprojection_->scene(), reprojection_->opacity()});
  return layers;
}

void Display::update(const std::shared_ptr<const Frame>& frame, const Scene& look) {
  if (!frame) return;
  // The window may have slept for long before this frame came. While it eases, a long step is slow drawing.
  const double longestStep = frame_ && isEasing() ? 1 : 0.05;
  const double seconds = std::min(std::exchange(sinceUpdate_, {}).seconds(), longestStep);
  updateReprojection(*frame, look, seconds);
  const bool isNew = frame != frame_;
  if (!isNew && look == look_ && !exposure_.isEasing) return;
  if (isNew) upload(*frame);
  if (!frame->picture) {
    exposure_ = exposureAfter(std::move(exposure_), *frame, look, seconds);
    normalise(*frame, frame->withLook(look));
  }
  if (isNew || !frame->picture) picture_.finish();
  frame_ = frame;
  look_ = look;
}

void Display::updateReprojection(const Frame& next, const Scene& look, double seconds) {
  // Any escape-time picture is as good as its pixels are small.
  const bool losesBetterPicture =
      next.isPreview() && frame_ &&
      (frame_->picture ? pixelRatio(frame_->scene, next.scene) < 0.7 && isTracedLike(*frame_, look_)
                       : !frame_->isPreview());
  if (losesBetterPicture && (!reprojection_ || reprojection_->opacity() < 0.5 ||
                             (frame_->picture && !reprojection_->isFinerThan(*frame_)))) {
    reprojection_.emplace(*frame_, look_);
    std::swap(picture_, earlierPicture_);
  }
  isFading_ = reprojection_ && !reprojection_->fade(next, seconds);
  if (reprojection_ && (reprojection_->opacity() == 0 || !reprojection_->isTrueOf(look)))
    reprojection_.reset();
}

void Display::upload(const Frame& frame) {
  if (frame.picture) return fillTexture(picture_.begin(frame.scene.image), *frame.picture);
  if (const std::size_t count = countedSize(frame.scene).pixels() * picturedLayersOf(frame.scene);
      count > densitiesRoom_) {
    link_.reset();
    densities_.reset();
    densities_ = passes_->take(densitiesRoom_ = count);
  }
  frame.densities ? passes_->upload(densities_.get(), frame.densities->values())
                  : takeFromDevice(*frame.onDevice);
}

void Display::takeFromDevice(const DeviceFrame& frame) {
  try {
    const std::optional<GLuint> buffer = passes_->bufferOf(densities_.get());
    if (sharingFailed_ || !buffer) return passes_->upload(densities_.get(), frame.download().values());
    if (!link_) link_ = frame.linkTo(*buffer);
    link_->copy(frame);
  } catch (const DeviceError& error) {
    // If copying fails too, the card is gone, and the tracing thread reports that.
    if (std::exchange(sharingFailed_, true)) return;
    log_(std::string(error.what()) + "; the picture is copied through main memory instead");
    takeFromDevice(frame);
  }
}

void Display::normalise(const Frame& frame, const Scene& look) {
  const ToneTables tone(look, frame.levels);
  ToneMap map = tone.map();
  for (std::size_t channel = 0; channel < frame.levels.size(); ++channel)
    map.channels[channel].lift = exposure_.lifts.at(channel);
  passes_->drawInto(picture_.begin(look.image));
  Finisher(*passes_, look, map).finishWhole(densities_.get(), {});
}

}  // namespace gb
