#include "sound/sound.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <thread>

#include "base/child_process.h"
#include "base/error.h"
#include "base/text.h"

namespace gb {
namespace {

constexpr int kMostSeconds = 2 * 3600;

// ffmpeg's readers of formats that hold their sound themselves. Its others, such as hls and concat, would
// open whatever files and addresses a stranger's playlist names.
constexpr std::string_view kContainers =
    "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dsf,dts,eac3,flac,flv,ircam,loas,matroska,mlp,mov,mp3,mpc,mpc8,mpeg,mpegts,"
    "nistsphere,nut,ogg,oma,rm,shn,sox,tak,truehd,tta,voc,w64,wav,wv";

bool isPlaylist(const Path& path) {
  std::string start(64, '\0');
  start.resize(std::fread(start.data(), 1, start.size(), openToRead(path).get()));
  const std::string lower = lowerCase(start);
  const auto isMarked = [&](std::string_view mark) { return lower.find(mark) < 8; };
  return std::ranges::any_of(words("#extm3u ffconcat [playlist] <?xml <mpd <asx"), isMarked) ||
         std::ranges::count(words(".m3u .m3u8 .pls .xspf .cue"), extensionOf(path)) > 0;
}

void requireSoundFile(const Path& path) {
  if (!isTaken(path)) throw InputError("there is no such sound file");
  // A pipe or a device could keep us waiting for ever.
  if (!isPlainFile(path)) throw InputError("the sound must be a plain file");
  if (isPlaylist(path)) throw InputError("this is a playlist; name the sound file itself");
  if (!isProgramOnPath("ffmpeg"))
    throw std::runtime_error(path.string() + " needs ffmpeg, which is not installed");
}

std::vector<std::string> decoderArguments(const Path& path) {
  const std::string before = fmt::format(
      "ffmpeg -hide_banner -loglevel error -nostdin -protocol_whitelist file -format_whitelist {} -i",
      kContainers);
  const std::string after =
      fmt::format("-map 0:a:0 -t {} -ac 2 -ar {} -f s16le pipe:1", kMostSeconds + 1, Sound::kRate);
  std::vector<std::string> arguments;
  for (const std::string_view word : words(before)) arguments.emplace_back(word);
  arguments.push_back("file:" + path.string());
  for (const std::string_view word : words(after)) arguments.emplace_back(word);
  return arguments;
}

[[noreturn]] void refuseUndecoded(std::string_view said) {
  if (said.find("matches no streams") != std::string_view::npos)
    throw InputError("this file has no sound in it");
  const std::string_view last = split(trim(said), '\n').back();
  const std::size_t colon = last.rfind(": ");
  const std::string_view reason = colon == std::string_view::npos ? last : last.substr(colon + 2);
  throw InputError(fmt::format("this is damaged, or is not a sound{}{}",
                               reason.empty() ? "" : "; ffmpeg says ", reason.empty() ? "" : quote(reason)));
}

Sound decode(const Path& path, const std::stop_token& stop) {
  requireSoundFile(path);
  ChildProcess ffmpeg(decoderArguments(path), ChildProcess::Output::kKept);
  while (!ffmpeg.hasEnded()) {
    if (stop.stop_requested()) return {};
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  const ChildProcess::Outcome outcome = ffmpeg.finish();
  const std::uint64_t count = ffmpeg.outputBytes() / sizeof(Sound::Sample);
  if (!outcome.failure.empty() || count == 0) refuseUndecoded(outcome.messages);
  if (count > std::uint64_t{kMostSeconds} * Sound::kRate)
    throw InputError("a sound has a limit of two hours");
  Sound sound{std::vector<Sound::Sample>(static_cast<std::size_t>(count))};
  ffmpeg.readOutput(std::as_writable_bytes(std::span(sound.samples)));
  return sound;
}

}  // namespace

std::vector<Sound::Sample> Sound::excerpt(double start, double seconds) const {
  std::vector<Sample> part(static_cast<std::size_t>(std::llround(seconds * kRate)));
  const auto first = static_cast<std::size_t>(std::llround(std::min(start, this->seconds()) * kRate));
  std::ranges::copy(std::span(samples).subspan(first, std::min(part.size(), samples.size() - first)),
                    part.begin());
  return part;
}

std::vector<std::string> soundExtensions() {
  return {".wav", ".mp3", ".flac", ".ogg", ".oga", ".opus", ".m4a", ".aac", ".aif", ".aiff",
          ".caf", ".wma", ".wv",   ".ape", ".mka", ".mp4",  ".mov", ".mkv", ".webm"};
}

Sound decodeSound(const Path& path, const std::stop_token& stop) {
  return at({.file = path.string()}, [&] { return decode(std::filesystem::absolute(path), stop); });
}

}  // namespace gb
