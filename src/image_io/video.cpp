#include "image_io/video.h"

#include <fmt/format.h>

#include "base/child_process.h"
#include "base/error.h"
#include "base/text.h"
#include "image_io/gif.h"
#include "image_io/plain_images.h"

namespace gb {
namespace {

class GifVideo final : public Video {
 public:
  GifVideo(const Path& path, ImageSize size, double fps, std::string_view sceneText)
      : file_(path), encoder_(std::make_unique<GifEncoder>(file_, size, sceneText, fps)) {}

  void add(const Picture& picture) override {
    encoder_->add(picture);
    file_.requireWritten();
  }

  void finish() override {
    encoder_.reset();
    file_.commit();
  }

 private:
  AtomicFile file_;
  std::unique_ptr<GifEncoder> encoder_;
};

// Our own options are split at spaces. A file's name never is, and has a prefix, without which a colon in it
// would name a protocol.
void addOptions(std::vector<std::string>& arguments, const std::string& options, const Path& file) {
  for (const std::string_view word : words(options)) arguments.emplace_back(word);
  arguments.push_back("file:" + file.string());
}

constexpr std::string_view kFfmpeg = "ffmpeg -hide_banner -loglevel error -xerror -y";

std::string_view containerOptions(bool isWebm) { return isWebm ? "-f webm" : "-movflags +faststart -f mp4"; }

std::vector<std::string> encoderArguments(bool isWebm, const Path& output, ImageSize size, double fps) {
  // Browsers and phones play only even sizes in yuv420p, and guess the colours unless they are tagged.
  // ffmpeg takes the tags from the frames since 7.1, and from the options before.
  const std::string options = fmt::format(
      "{} -f rawvideo -pix_fmt rgb24 -video_size {}x{} -framerate {} -i pipe:0 "
      "-vf pad=ceil(iw/2)*2:ceil(ih/2)*2,scale=out_color_matrix=bt709:out_range=tv:flags=accurate_rnd,format=yuv420p,"
      "setparams=colorspace=bt709:color_primaries=bt709:color_trc=bt709:range=tv "
      "-colorspace bt709 -color_primaries bt709 -color_trc bt709 -color_range tv {} {}",
      kFfmpeg, size.width, size.height, fps,
      isWebm ? "-c:v libvpx-vp9 -crf 24 -b:v 0 -cpu-used 4 -row-mt 1"
             : "-c:v libx264 -preset veryfast -crf 17",
      containerOptions(isWebm));
  std::vector<std::string> arguments;
  addOptions(arguments, options, output);
  return arguments;
}

class FfmpegVideo final : public Video {
 public:
  FfmpegVideo(const Path& path, ImageSize size, double fps, Soundtrack sound)
      : path_(path),
        isWebm_(extensionOf(path) == ".webm"),
        fps_(fps),
        sound_(std::move(sound)),
        file_(path),
        ffmpeg_(encoderArguments(isWebm_, file_.temporaryPath(), size, fps)) {}

  void add(const Picture& picture) override {
    const std::vector<std::uint8_t> samples = eightBitSamples(picture);
    if (!ffmpeg_.feed({reinterpret_cast<const char*>(samples.data()), samples.size()}))
      fail(ffmpeg_.finish());
    ++frames_;
  }

  void finish() override {
    await(ffmpeg_);
    if (!sound_.read) return file_.commit();
    try {
      addSound();
    } catch (const std::exception& error) {
      // The frames may have taken hours.
      file_.commit();
      throw WriteError(
          fmt::format("{} has its frames but no sound: {}", path_.string(), describeFailure(error)));
    }
  }

 private:
  // Only at the end is it known how long the video is. The frames are copied, and not encoded again.
  void addSound() {
    AtomicFile whole(path_);
    std::vector<std::string> arguments;
    addOptions(arguments, fmt::format("{} -i", kFfmpeg), file_.temporaryPath());
    addOptions(arguments,
               fmt::format("-f s16le -ar {} -ac 2 -i pipe:0 -map 0:v -map 1:a -c:v copy {} {}", sound_.rate,
                           isWebm_ ? "-c:a libopus -b:a 160k" : "-c:a aac -aac_coder fast -b:a 256k",
                           containerOptions(isWebm_)),
               whole.temporaryPath());
    ChildProcess ffmpeg(arguments);
    const double seconds = static_cast<double>(frames_) / fps_;
    for (int second = 0; second < seconds; ++second) {
      if (!ffmpeg.feed(sound_.read(second, std::min(1.0, seconds - second)))) fail(ffmpeg.finish());
    }
    await(ffmpeg);
    whole.commit();
  }

  void await(ChildProcess& ffmpeg) const {
    const ChildProcess::Outcome outcome = ffmpeg.finish();
    // It can fail to write the end of a file and still exit with 0.
    if (!outcome.failure.empty() || outcome.messages.find("Error") != std::string::npos) fail(outcome);
  }

  [[noreturn]] void fail(const ChildProcess::Outcome& outcome) const {
    const std::string_view said = trim(outcome.messages);
    file_.fail(fmt::format("ffmpeg {}{}{}",
                           outcome.failure.empty() ? "gave up" : "ended with " + outcome.failure,
                           said.empty() ? "" : ": ", said));
  }

  Path path_;
  bool isWebm_;
  double fps_;
  Soundtrack sound_;
  std::size_t frames_ = 0;
  AtomicFile file_;
  ChildProcess ffmpeg_;
};

}  // namespace

bool isVideoName(const Path& path) {
  const std::string extension = extensionOf(path);
  return extension == ".mp4" || extension == ".webm" || extension == ".gif";
}

void checkEncoder(const Path& path, ImageSize size) {
  const bool isGif = extensionOf(path) == ".gif";
  const std::int64_t longestSide = isGif ? 65535 : 16384;
  if (std::max(size.width, size.height) > longestSide) {
    throw InputError(
        fmt::format("this kind of video has a limit of {} pixels a side; write frames, as in frames/%04d.png",
                    longestSide),
        {.file = path.string()});
  }
  if (!isGif && !isProgramOnPath("ffmpeg")) {
    throw std::runtime_error(
        path.string() +
        " needs ffmpeg, which is not installed; install it, or write a .gif, or frames, as in frames/%04d.png");
  }
}

std::unique_ptr<Video> startVideo(const Path& path, ImageSize size, double fps, std::string_view sceneText,
                                  const Soundtrack& sound) {
  if (extensionOf(path) == ".gif") return std::make_unique<GifVideo>(path, size, fps, sceneText);
  return std::make_unique<FfmpegVideo>(path, size, fps, sound);
}

}  // namespace gb
