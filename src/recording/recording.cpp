#include "recording/recording.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <future>
#include <utility>

#include "base/bytes.h"
#include "base/platform.h"
#include "base/stopwatch.h"
#include "film/memory.h"
#include "image_io/video.h"
#include "recording/frame_files.h"
#include "recording/frame_tracer.h"
#include "scene_io/scene_text.h"
#include "sound/analysis.h"

namespace gb {
namespace {

void prepareFile(const Path& path) {
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (error) throw InputError("its folder cannot be made: " + error.message(), {.file = path.string()});
  requireWritable(path);
}

bool twoFramesFit(const Scene& scene) {
  return 2 * countedSize(scene).pixels() * (16 * layerCountOf(scene) + 16) + developingBytes(scene) <
         memoryLimitBytes() / 2;
}

// A part of the frames gets its own part of the sound.
Soundtrack soundtrackOf(const Recording& recording) {
  if (!recording.sound) return {};
  const Animation& animation = recording.scene.animation;
  const double first = animation.soundStart + static_cast<double>(recording.range().first) / animation.fps;
  return {Sound::kRate, [sound = recording.sound, first](double start, double seconds) {
            return std::string(bytesOf<Sound::Sample>(sound->excerpt(first + start, seconds)));
          }};
}

void hearSound(Recording& recording, const FrameFiles& files, unsigned threads) {
  Animation& animation = recording.scene.animation;
  const bool isCarried =
      std::ranges::any_of(files.videos(), [](const Path& path) { return extensionOf(path) != ".gif"; });
  if (animation.sound.empty() || (!isCarried && hasLevels(animation))) return;
  if (!recording.sound) recording.sound = std::make_shared<Sound>(decodeSound(animation.soundFile()));
  hearPulses(animation, *recording.sound, threads);
}

enum class Outcome : char { kStopped, kKept, kTraced };

class Recorder {
 public:
  Recorder(const Recording& recording, Backend& backend, unsigned threads, const std::stop_token& stop,
           const std::function<void(const RecordingProgress&)>& show, Communicator& ranks)
      : recording_(recording),
        stop_(stop),
        show_(show),
        ranks_(ranks),
        files_(recording),
        tracer_(recording, backend, threads, stop, [this] { tick(); }),
        progress_{.frames = recording.range().count()},
        probes_(tracer_.missingProbes(recording.range()).size()) {
    if (!ranks.leads()) return;
    for (const Path& path : files_.videos())
      videos_.emplace_back(path, startVideo(path, recording.scene.image, recording.scene.animation.fps,
                                            formatScene(recording.scene), soundtrackOf(recording)));
  }

  RecordingProgress run() {
    const FrameRange frames = recording_.range();
    try {
      tracer_.probeTogether(frames, ranks_);
      for (std::size_t first = frames.first; first <= frames.last; first += ranks_.size()) {
        if (!(ranks_.size() == 1 ? takeAlone(first)
                                 : takeTogether({first, std::min(frames.last, first + ranks_.size() - 1)})))
          break;
        tick();
      }
    } catch (const std::exception&) {
      finishVideos();
      throw;
    }
    finishVideos();
    tick();
    progress_.sight = sight_.value_or(Sight::kPicture);
    return progress_;
  }

 private:
  using Deliver = std::function<void(const Picture&)>;

  void tick() {
    progress_.seconds = stopwatch_.seconds();
    const double probe = tracer_.workOfAProbe();
    progress_.otherWork = probe * static_cast<double>(probes_);
    progress_.otherWorkDone =
        probe * static_cast<double>(tracer_.probesDone()) + tracer_.workUnderWay() * ranks_.size();
    show_(progress_);
  }

  void awaitWriting() {
    if (writing_.valid()) writing_.get();
    std::ranges::move(std::exchange(newFailures_, {}), std::back_inserter(progress_.failures));
    hasOutputs_ = !videos_.empty() || !files_.healthyPatterns().empty();
  }

  // Leaves the writing to a thread, which gives `deliver` the picture if there is a video.
  Outcome take(std::size_t frame, const Deliver& deliver) {
    if (stop_.stop_requested()) return Outcome::kStopped;
    if (!twoFramesFit(recording_.scene)) awaitWriting();
    const bool delivers = !files_.videos().empty();
    if (recording_.keepsFinishedFrames) {
      Picture kept(recording_.scene.image);
      if (files_.isFinished(frame, delivers ? &kept : nullptr)) {
        awaitWriting();
        if (delivers) deliver(kept);
        return Outcome::kKept;
      }
    }
    std::unique_ptr<Session> session = tracer_.trace(frame);
    if (!session) return Outcome::kStopped;
    std::optional<Picture> developed;
    // Deep frames get a second picture, with no dither.
    if (!files_.needDensities() && (recording_.depth == 8 || !session->scene().tone.dither))
      developed = session->developer().pictureOnDevice(session->scene(), recording_.depth);
    Checkpoint work =
        developed ? Checkpoint{.scene = session->scene(), .counts = {.samples = session->progress().samples}}
                  : session->checkpoint();
    auto made = std::make_unique<StillWriter>(std::move(work), session->scene(), session->threads(),
                                              std::move(developed));
    session.reset();
    awaitWriting();
    if (ranks_.size() == 1 && !hasOutputs_) return Outcome::kStopped;
    writing_ = std::async(std::launch::async, [this, frame, delivers, deliver, made = std::move(made)] {
      StillWriter& writer = *made;
      std::ranges::move(files_.write(frame, writer), std::back_inserter(newFailures_));
      if (delivers) deliver(writer.picture());
      if (sight_ != Sight::kPicture) sight_ = writer.sight();
    });
    return Outcome::kTraced;
  }

  // One that fails is dropped.
  void forEachVideo(const std::function<void(Video&)>& use) {
    std::erase_if(videos_, [&](const auto& entry) {
      try {
        use(*entry.second);
        return false;
      } catch (const std::exception& error) {
        newFailures_.push_back(describeUnwritten(entry.first, error));
        return true;
      }
    });
  }

  void addToVideos(const Picture& picture) {
    forEachVideo([&](Video& video) { video.add(picture); });
  }

  // These three return whether to go on.
  bool count(Outcome outcome) {
    progress_.done += outcome == Outcome::kStopped ? 0 : 1;
    progress_.kept += outcome == Outcome::kKept ? 1 : 0;
    return outcome != Outcome::kStopped;
  }

  bool takeAlone(std::size_t frame) {
    return count(take(frame, [this](const Picture& picture) { addToVideos(picture); }));
  }

  bool takeTogether(FrameRange frames) {
    bool goesOn = true;
    if (ranks_.leads()) {
      goesOn = takeAlone(frames.first);
      awaitWriting();
      for (unsigned rank = 1; rank < frames.count(); ++rank) {
        const std::string report = ranks_.receiveFrom(rank);
        if (std::string failure = ranks_.receiveFrom(rank); !failure.empty())
          progress_.failures.push_back(std::move(failure));
        goesOn = goesOn && count(static_cast<Outcome>(report.back()));
        if (!goesOn || videos_.empty()) continue;
        Picture picture(recording_.scene.image);
        ByteReader(report).fill(picture.samples());
        addToVideos(picture);
      }
    } else if (ranks_.rank() < frames.count()) {
      std::string report;
      const Outcome outcome = take(frames.first + ranks_.rank(),
                                   [&](const Picture& picture) { report = bytesOf(picture.samples()); });
      awaitWriting();
      ranks_.sendToLeader(report += static_cast<char>(outcome));
      ranks_.sendToLeader(fmt::format("{}", fmt::join(std::exchange(progress_.failures, {}), "\n")));
    }
    return !ranks_.broadcast(goesOn && hasOutputs_ ? "go on" : "").empty();
  }

  void finishVideos() {
    awaitWriting();
    // A video with no frames must not replace a file.
    if (progress_.done == 0) return;
    forEachVideo([](Video& video) { video.finish(); });
    awaitWriting();
    progress_.written = files_.healthyPatterns();
    for (const auto& [path, video] : videos_) progress_.written.push_back(path);
  }

  const Recording& recording_;
  std::stop_token stop_;
  const std::function<void(const RecordingProgress&)>& show_;
  Communicator& ranks_;
  FrameFiles files_;
  FrameTracer tracer_;
  std::vector<std::pair<Path, std::unique_ptr<Video>>> videos_;
  bool hasOutputs_ = true;
  RecordingProgress progress_;
  std::size_t probes_;
  Stopwatch stopwatch_;
  // Of the frames that this rank has traced. These two belong to the writing.
  std::optional<Sight> sight_;
  std::vector<std::string> newFailures_;
  // Last, so that its destructor waits before the rest goes.
  std::future<void> writing_;
};

}  // namespace

std::string RecordingProgress::text() const { return fmt::format("{} of {} frames", done, frames); }

void prepareRecording(Recording& recording, unsigned threads) {
  const std::size_t frames = recording.scene.animation.frameCount();
  const FrameRange range = recording.range();
  if (range.last >= frames)
    throw InputError(fmt::format("the animation has frames 0 to {}, and no frame {}", frames - 1, range.last),
                     {.file = "--frames"});
  // The least that any frame needs. A film knows better, but only once it is planned.
  requireMemory(recording.scene.image.pixels() * (kPictureBytes + sizeof(float)), recording.scene.image);
  const FrameFiles files(recording);
  for (const Path& video : files.videos()) checkEncoder(video, recording.scene.image);
  hearSound(recording, files, threads);
  validateMotion(recording.scene);
  for (const Path& video : files.videos()) prepareFile(video);
  for (const FrameNames& names : files.names()) {
    for (const std::size_t frame : {range.first, range.last}) prepareFile(names[frame]);
  }
}

RecordingProgress record(const Recording& recording, Backend& backend, unsigned threads,
                         const std::stop_token& stop,
                         const std::function<void(const RecordingProgress&)>& show, Communicator& ranks) {
  return Recorder(recording, backend, threads, stop, show, ranks).run();
}

}  // namespace gb
