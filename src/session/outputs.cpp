#include "session/outputs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <climits>

#include "advice/flatness.h"
#include "base/error.h"
#include "checkpoint/checkpoint_file.h"
#include "image_io/exr.h"
#include "image_io/gif.h"
#include "image_io/npy.h"
#include "image_io/plain_images.h"
#include "image_io/png.h"
#include "image_io/video.h"
#include "scene_io/scene_text.h"

namespace gb {
namespace {

enum class Format : std::uint8_t { kPng, kBmp, kJpeg, kGif, kExr, kNpy, kCheckpoint };

Format formatOf(const Path& path) {
  constexpr std::array<std::pair<std::string_view, Format>, 8> kFormats{{
      {".png", Format::kPng},
      {".bmp", Format::kBmp},
      {".jpg", Format::kJpeg},
      {".jpeg", Format::kJpeg},
      {".gif", Format::kGif},
      {".exr", Format::kExr},
      {".npy", Format::kNpy},
      {".gbh", Format::kCheckpoint},
  }};
  std::vector<std::string_view> known;
  for (const auto& [extension, format] : kFormats) {
    if (extension == extensionOf(path)) return format;
    known.push_back(extension);
  }
  throw InputError(fmt::format("the name of a still must end in one of {}{}", fmt::join(known, " "),
                               isVideoName(path) ? "; 'greenbrot animate' writes videos" : ""),
                   {.file = path.string()});
}

std::vector<std::string> layerNames(const Scene& scene) {
  if (scene.mode == Mode::kEscapeTime) return {"n", "m"};
  std::vector<std::string> names;
  names.reserve(scene.channels.size());
  for (std::size_t channel = 0; channel < scene.channels.size(); ++channel)
    names.push_back(fmt::format("channel{}", channel));
  return names;
}

}  // namespace

bool isCheckpointName(const Path& path) { return extensionOf(path) == ".gbh"; }

bool holdsOnlyAPicture(const Path& path) {
  const Format format = formatOf(path);
  return format != Format::kExr && format != Format::kNpy && format != Format::kCheckpoint;
}

void checkFormat(const Path& path, const Scene& scene) {
  const Format format = formatOf(path);
  const bool isPlain = format == Format::kBmp || format == Format::kJpeg || format == Format::kGif;
  constexpr std::int64_t kLongestSide = 65500;
  if (isPlain && (std::max(scene.image.width, scene.image.height) > kLongestSide ||
                  scene.image.pixels() > INT_MAX / 4)) {
    throw InputError("BMP, JPEG and GIF have limits of 65,500 pixels a side and 536 million in all; use PNG",
                     {.file = path.string()});
  }
}

void checkOutput(const Path& path, const Scene& scene) {
  checkFormat(path, scene);
  requireWritable(path);
}

StillWriter::StillWriter(Session& session, Scene look, int depth, std::string heading)
    : session_(session), scene_(std::move(look)), heading_(std::move(heading)), depth_(depth) {
  scene_.sampling = session.repeatingScene().sampling;
}

const Picture& StillWriter::picture() {
  if (!picture_) picture_ = session_.picture(scene_);
  return *picture_;
}

Sight StillWriter::sight() {
  if (picture_ && !isFlat(*picture_)) return Sight::kPicture;
  if (!session_.hasLayers() || isFlat(session_.layers())) return Sight::kFlat;
  return picture_ ? Sight::kFlatColors : Sight::kPicture;
}

void StillWriter::write(const Path& path) {
  AtomicFile file(path);
  switch (formatOf(path)) {
    case Format::kPng:
      writePng(file, picture(), depth_, heading_ + formatScene(scene_), session_.threads());
      break;
    case Format::kBmp: writeBmp(file, picture()); break;
    case Format::kJpeg: writeJpeg(file, picture()); break;
    case Format::kGif: GifEncoder(file, picture().size()).add(picture()); break;
    case Format::kExr:
      writeExr(file, session_.layers(), layerNames(scene_), picture(), heading_ + formatScene(scene_));
      break;
    case Format::kNpy: writeNpy(file, session_.layers()); break;
    case Format::kCheckpoint: {
      Checkpoint checkpoint = session_.checkpoint();
      const Sampling sampling = checkpoint.scene.sampling;
      checkpoint.scene = scene_;
      checkpoint.scene.sampling = sampling;
      writeCheckpoint(file, checkpoint, session_.threads());
      break;
    }
  }
  file.commit();
}

}  // namespace gb
