// Streams and events.
#include <atomic>
#include <deque>
#include <memory>
#include <mutex>
#include <vector>

#include "cuda_stand_in/runtime.h"

namespace stand_in {

class Stream {
 public:
  explicit Stream(int device) : device_(device) {}

  [[nodiscard]] int device() const { return device_; }
  [[nodiscard]] std::size_t end() const { return queued_; }
  [[nodiscard]] bool hasPassed(std::size_t place) const { return done_ >= place; }

  void add(std::function<void()> work) {
    const std::scoped_lock lock(mutex_);
    waiting_.push_back(std::move(work));
    ++queued_;
  }

  void workUpTo(std::size_t place) {
    const std::scoped_lock lock(mutex_);
    for (; done_ < place; ++done_) {
      if (!hasCrashed()) waiting_.front()();
      waiting_.pop_front();
    }
  }

 private:
  int device_;
  std::mutex mutex_;
  std::deque<std::function<void()>> waiting_;
  std::atomic<std::size_t> queued_ = 0;
  std::atomic<std::size_t> done_ = 0;
};

namespace {

struct Streams {
  std::mutex mutex;
  std::vector<std::weak_ptr<Stream>> all;
};

Streams& streams() {
  static Streams& only = *new Streams;
  return only;
}

cudaError_t waitFor(Stream& stream, std::size_t place) {
  count([](Usage& used) { ++used.waits; });
  stream.workUpTo(place);
  return hasCrashed() ? fail(cudaErrorLaunchFailure) : cudaSuccess;
}

}  // namespace
}  // namespace stand_in

using namespace stand_in;

// NOLINTBEGIN(readability-identifier-naming): CUDA's names.
struct CUstream_st {
  std::shared_ptr<Stream> own;
};

struct CUevent_st {
  int device;
  std::shared_ptr<Stream> stream;
  std::size_t place;
};
// NOLINTEND(readability-identifier-naming)

cudaError_t stand_in::checkStream(cudaStream_t stream) {
  if (hasCrashed()) return fail(cudaErrorLaunchFailure);
  return stream != nullptr && stream->own->device() == currentDevice() ? cudaSuccess
                                                                       : fail(cudaErrorInvalidResourceHandle);
}

cudaError_t stand_in::enqueue(cudaStream_t stream, std::function<void()> work) {
  const cudaError_t status = checkStream(stream);
  if (status == cudaSuccess) stream->own->add(std::move(work));
  return status;
}

void stand_in::finishDevice(int device) {
  count([](Usage& used) { ++used.waits; });
  const std::scoped_lock lock(streams().mutex);
  std::erase_if(streams().all, [&](const std::weak_ptr<Stream>& known) {
    const std::shared_ptr<Stream> stream = known.lock();
    if (stream && stream->device() == device) stream->workUpTo(stream->end());
    return !stream;
  });
}

cudaError_t cudaStreamCreateWithPriority(cudaStream_t* pStream, unsigned /*flags*/, int /*priority*/) {
  *pStream = new CUstream_st{std::make_shared<Stream>(currentDevice())};
  const std::scoped_lock lock(streams().mutex);
  streams().all.push_back((*pStream)->own);
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  stream->own->workUpTo(stream->own->end());
  delete stream;
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) {
  const cudaError_t status = checkStream(stream);
  return status != cudaSuccess ? status : waitFor(*stream->own, stream->own->end());
}

cudaError_t cudaEventCreateWithFlags(cudaEvent_t* event, unsigned /*flags*/) {
  *event = new CUevent_st{currentDevice(), nullptr, 0};
  return cudaSuccess;
}

cudaError_t cudaEventDestroy(cudaEvent_t event) {
  delete event;
  return cudaSuccess;
}

cudaError_t cudaEventRecord(cudaEvent_t event, cudaStream_t stream) {
  if (const cudaError_t status = checkStream(stream); status != cudaSuccess) return status;
  if (event->device != stream->own->device()) return fail(cudaErrorInvalidResourceHandle);
  event->stream = stream->own;
  event->place = stream->own->end();
  return cudaSuccess;
}

cudaError_t cudaEventQuery(cudaEvent_t event) {
  if (hasCrashed()) return fail(cudaErrorLaunchFailure);
  return !event->stream || event->stream->hasPassed(event->place) ? cudaSuccess : fail(cudaErrorNotReady);
}

cudaError_t cudaEventSynchronize(cudaEvent_t event) {
  return event->stream ? waitFor(*event->stream, event->place) : cudaSuccess;
}
