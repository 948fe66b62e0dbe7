#include "recording/recording.h"

#include <fmt/format.h>

#include <future>

#include "base/bytes.h"
#include "base/platform.h"
#include "base/stopwatch.h"
#include "film/memory.h"
#include "image_io/video.h"
#include "recording/frame_files.h"
#include "recording/frame_tracer.h"

namespace gb {
namespace {

void prepareFile(const Path& path) {
  std::error_code error;
  if (path.has_parent_path()) std::filesystem::create_directories(path.parent_path(), error);
  if (error) throw InputError("its folder cannot be made: " + error.message(), {.file = path.string()});
  requireWritable(path);
}

bool twoFramesFit(const Scene& scene) {
  return 2 * scene.image.pixels() * (16 * scene.channels.size() + 16) < memoryLimitBytes() / 2;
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
        progress_{.frames = recording.range().count()} {
    if (!ranks.leads()) return;
    for (const Path& path : files_.videos())
      videos_.push_back(startVideo(path, recording.scene.image, recording.scene.animation.fps));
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
    } catch (const DeviceError&) {
      finishVideos();
      throw;
    }
    finishVideos();
    progress_.seconds = stopwatch_.seconds();
    progress_.sight = sight_.value_or(Sight::kPicture);
    return progress_;
  }

 private:
  using Deliver = std::function<void(const Picture&)>;

  void tick() {
    progress_.seconds = stopwatch_.seconds();
    show_(progress_);
  }

  void awaitWriting() {
    if (writing_.valid()) writing_.get();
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
    if (!files_.needDensities())
      developed = session->developer().pictureOnDevice(session->scene(), recording_.depth);
    Checkpoint work =
        developed ? Checkpoint{.scene = session->scene(), .counts = {.samples = session->progress().samples}}
                  : session->checkpoint();
    auto made = std::make_unique<StillWriter>(std::move(work), session->scene(), session->threads(),
                                              std::move(developed));
    session.reset();
    awaitWriting();
    writing_ = std::async(std::launch::async, [this, frame, delivers, deliver, made = std::move(made)] {
      StillWriter& writer = *made;
      files_.write(frame, writer);
      if (delivers) deliver(writer.picture());
      if (sight_ != Sight::kPicture) sight_ = writer.sight();
    });
    return Outcome::kTraced;
  }

  void addToVideos(const Picture& picture) {
    for (const std::unique_ptr<Video>& video : videos_) video->add(picture);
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
    }
    return !ranks_.broadcast(goesOn ? "go on" : "").empty();
  }

  void finishVideos() {
    awaitWriting();
    // A video with no frames must not replace a file.
    if (progress_.done == 0) return;
    for (const std::unique_ptr<Video>& video : videos_) video->finish();
  }

  const Recording& recording_;
  std::stop_token stop_;
  const std::function<void(const RecordingProgress&)>& show_;
  Communicator& ranks_;
  FrameFiles files_;
  FrameTracer tracer_;
  std::vector<std::unique_ptr<Video>> videos_;
  RecordingProgress progress_;
  Stopwatch stopwatch_;
  // Of the frames that this rank has traced. It belongs to the writing.
  std::optional<Sight> sight_;
  // Last, so that its destructor waits before the rest goes.
  std::future<void> writing_;
};

}  // namespace

std::string RecordingProgress::text() const { return fmt::format("{} of {} frames", done, frames); }

void prepareRecording(const Recording& recording) {
  const std::size_t frames = recording.scene.animation.frameCount();
  const FrameRange range = recording.range();
  if (range.last >= frames)
    throw InputError(fmt::format("the animation has frames 0 to {}, and no frame {}", frames - 1, range.last),
                     {.file = "--frames"});
  validateMotion(recording.scene);
  // The least that any frame needs. A film knows better, but only once it is planned.
  requireMemory(recording.scene.image.pixels() * (kPictureBytes + sizeof(float)), recording.scene.image);
  const FrameFiles files(recording);
  for (const Path& video : files.videos()) checkEncoder(video, recording.scene.image);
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
