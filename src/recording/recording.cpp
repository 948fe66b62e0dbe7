#include "recording/recording.h"

#include <fmt/format.h>

#include <future>

#include "base/bytes.h"
#include "base/platform.h"
#include "base/stopwatch.h"
#include "film/memory.h"
#include "io/video.h"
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
           const std::function<void(const RecordingProgress&)>& show, Team& team)
      : recording_(recording),
        threads_(threads),
        stop_(stop),
        show_(show),
        team_(team),
        files_(recording),
        tracer_(recording, backend, threads, stop, [this] { tick(); }),
        progress_{.frames = recording.range().count()} {
    if (!team.leads()) return;
    for (const Path& path : files_.videos())
      videos_.push_back(startVideo(path, recording.scene.image, recording.scene.animation.fps));
  }

  RecordingProgress run() {
    const FrameRange frames = recording_.range();
    try {
      tracer_.probeTogether(frames, team_);
      for (std::size_t first = frames.first; first <= frames.last; first += team_.size()) {
        if (!(team_.size() == 1 ? takeAlone(first)
                                : takeTogether({first, std::min(frames.last, first + team_.size() - 1)})))
          break;
        tick();
      }
    } catch (const DeviceError&) {
      finishVideos();
      throw;
    }
    finishVideos();
    progress_.seconds = stopwatch_.seconds();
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
    std::unique_ptr<Render> render = tracer_.trace(frame);
    if (!render) return Outcome::kStopped;
    files_.needDensities() ? render->finish() : render->finishAsPicture(recording_.depth);
    awaitWriting();
    writing_ = std::async(std::launch::async, [this, frame, delivers, deliver, render = std::move(render)] {
      StillWriter writer(*render, render->repeatingScene(), recording_.depth, threads_,
                         files_.headingOf(frame));
      files_.write(frame, writer);
      if (delivers) deliver(writer.picture());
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
    if (team_.leads()) {
      goesOn = takeAlone(frames.first);
      awaitWriting();
      for (unsigned rank = 1; rank < frames.count(); ++rank) {
        const std::string report = team_.receiveFrom(rank);
        goesOn = goesOn && count(static_cast<Outcome>(report.back()));
        if (!goesOn || videos_.empty()) continue;
        Picture picture(recording_.scene.image);
        ByteReader(report).fill(picture.samples());
        addToVideos(picture);
      }
    } else if (team_.rank() < frames.count()) {
      std::string report;
      const Outcome outcome = take(frames.first + team_.rank(),
                                   [&](const Picture& picture) { report = bytesOf(picture.samples()); });
      awaitWriting();
      team_.sendToLeader(report += static_cast<char>(outcome));
    }
    return !team_.broadcast(goesOn ? "go on" : "").empty();
  }

  void finishVideos() {
    awaitWriting();
    // A video with no frames must not replace a file.
    if (progress_.done == 0) return;
    for (const std::unique_ptr<Video>& video : videos_) video->finish();
  }

  const Recording& recording_;
  unsigned threads_;
  std::stop_token stop_;
  const std::function<void(const RecordingProgress&)>& show_;
  Team& team_;
  FrameFiles files_;
  FrameTracer tracer_;
  std::vector<std::unique_ptr<Video>> videos_;
  RecordingProgress progress_;
  Stopwatch stopwatch_;
  // Last, so that its destructor waits before the rest goes.
  std::future<void> writing_;
};

}  // namespace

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
                         const std::function<void(const RecordingProgress&)>& show, Team& team) {
  return Recorder(recording, backend, threads, stop, show, team).run();
}

}  // namespace gb
