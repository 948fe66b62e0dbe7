#include "still/outputs.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <climits>

#include "advice/flatness.h"
#include "base/error.h"
#include "base/explain.h"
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
  names.reserve(layerCountOf(scene));
  for (std::size_t layer = 0; layer < layerCountOf(scene); ++layer)
    names.push_back(fmt::format("{}{}", hasSpectrum(scene) ? "layer" : "channel", layer));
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

StillWriter::StillWriter(Checkpoint work, const Scene& look, unsigned threads,
                         std::optional<Picture> developed)
    : work_(std::move(work)), threads_(threads), picture_(std::move(developed)) {
  const Sampling traced = work_.scene.sampling;
  work_.scene = look;
  work_.scene.sampling = traced;
}

const Picture& StillWriter::picture() {
  if (!picture_) picture_ = developer_.picture(work_.scene);
  return *picture_;
}

const Picture& StillWriter::pictureOfDepth(int depth) {
  if (depth == 8 || !work_.scene.tone.dither) return picture();
  Scene look = work_.scene;
  look.tone.dither = false;
  if (!undithered_) undithered_ = developer_.picture(look);
  return *undithered_;
}

Sight StillWriter::sight() {
  if (picture_ && !isFlat(*picture_)) return Sight::kPicture;
  if (!(work_.counts.film || work_.merged || work_.escapes) || isFlat(developer_.counted()))
    return Sight::kFlat;
  return picture_ ? Sight::kFlatColors : Sight::kPicture;
}

void StillWriter::write(const Path& path, int depth, const std::string& heading) {
  const Timed timed("writing");
  const auto sceneText = [&] { return heading + formatScene(work_.repeatingScene()); };
  AtomicFile file(path);
  switch (formatOf(path)) {
    case Format::kPng:
      writePng(file, pictureOfDepth(depth), pngStyleOf(work_.scene, depth), sceneText(), threads_);
      break;
    case Format::kBmp: writeBmp(file, picture()); break;
    case Format::kJpeg: writeJpeg(file, picture(), work_.scene.print.dpi); break;
    case Format::kGif: GifEncoder(file, picture().size(), sceneText()).add(picture()); break;
    case Format::kExr: {
      // First, since developing may replace what layers() gives.
      const Picture& colors = pictureOfDepth(16);
      writeExr(file, developer_.layers(), layerNames(work_.scene), colors, sceneText());
      break;
    }
    case Format::kNpy: writeNpy(file, developer_.layers()); break;
    case Format::kCheckpoint: writeCheckpoint(file, work_, threads_); break;
  }
  file.commit();
}

bool StillWriter::save(const Outputs& outputs, const std::function<void(const Path&)>& wrote,
                       const Notify& failed) {
  // A checkpoint can give all the others, so it goes first.
  std::vector<Path> paths = outputs.paths;
  std::ranges::stable_partition(paths, isCheckpointName);
  bool wroteAll = true;
  for (const Path& path : paths) {
    try {
      write(path, outputs.depth);
      wrote(path);
    } catch (const std::exception& error) {
      failed(describeUnwritten(path, error));
      wroteAll = false;
    }
  }
  return wroteAll;
}

}  // namespace gb
