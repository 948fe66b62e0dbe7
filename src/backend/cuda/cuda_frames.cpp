#include "backend/cuda/cuda_frames.h"

#include <cuda_gl_interop.h>

#include "backend/backend.h"
#include "kernels/launch.h"

namespace gb {
namespace {

struct CudaFrame final : DeviceFrame {
  [[nodiscard]] const std::vector<Levels>& levels() const override { return channelLevels; }
  [[nodiscard]] std::unique_ptr<GlLink> linkTo(unsigned glBuffer) const override;
  [[nodiscard]] std::size_t bytes() const { return size.pixels() * channelLevels.size() * sizeof(float); }

  [[nodiscard]] Grid download() const override {
    Grid grid(size, channelLevels.size());
    densities->read(0, std::as_writable_bytes(grid.values()));
    return grid;
  }

  int device = 0;
  ImageSize size;
  std::shared_ptr<CudaBuffer> densities;
  std::vector<Levels> channelLevels;
};

// It has a stream of its own, so that the window never waits for a tracing launch.
class CudaGlLink final : public GlLink {
 public:
  CudaGlLink(int device, unsigned glBuffer) : stream_(device) {
    checkCuda(cudaGraphicsGLRegisterBuffer(&resource_, glBuffer, cudaGraphicsRegisterFlagsWriteDiscard),
              "sharing memory with OpenGL");
  }
  CudaGlLink(const CudaGlLink&) = delete;
  CudaGlLink& operator=(const CudaGlLink&) = delete;
  ~CudaGlLink() override {
    if (cudaGraphicsUnregisterResource(resource_) != cudaSuccess) cudaGetLastError();
  }

  void copy(const DeviceFrame& frame) override {
    const auto& source = dynamic_cast<const CudaFrame&>(frame);
    cudaStream_t stream = stream_.use();
    checkCuda(cudaGraphicsMapResources(1, &resource_, stream), "taking OpenGL's buffer");
    void* target = nullptr;
    std::size_t room = 0;
    cudaError_t status = cudaGraphicsResourceGetMappedPointer(&target, &room, resource_);
    if (status == cudaSuccess)
      status = cudaMemcpyAsync(target, source.densities->address(), std::min(room, source.bytes()),
                               cudaMemcpyDeviceToDevice, stream);
    const cudaError_t returned = cudaGraphicsUnmapResources(1, &resource_, stream);
    checkCuda(status == cudaSuccess ? returned : status, "writing OpenGL's buffer");
    // The frame's memory may be used again as soon as the window lets go of it.
    stream_.wait();
  }

 private:
  CudaStream stream_;
  cudaGraphicsResource_t resource_ = nullptr;
};

std::unique_ptr<GlLink> CudaFrame::linkTo(unsigned glBuffer) const {
  return std::make_unique<CudaGlLink>(device, glBuffer);
}

}  // namespace

std::shared_ptr<CudaBuffer> CudaFrames::unusedBuffer(std::size_t bytes) {
  for (std::shared_ptr<CudaBuffer>& buffer : pool_) {
    if (buffer.use_count() > 1) continue;
    if (buffer->size() < bytes) buffer = std::make_shared<CudaBuffer>(stream_, bytes);
    return buffer;
  }
  return pool_.emplace_back(std::make_shared<CudaBuffer>(stream_, bytes));
}

std::shared_ptr<const DeviceFrame> CudaFrames::resolve(std::span<const ChannelReader> channels, uint lanes) {
  if (!scratch_) scratch_ = std::make_unique<CudaBuffer>(stream_, kRankBins * sizeof(uint));
  const auto frame = std::make_shared<CudaFrame>();
  frame->device = stream_->device();
  frame->size = {channels.front().width, channels.front().height};
  const std::size_t pixels = frame->size.pixels();
  frame->densities = unusedBuffer(channels.size() * pixels * sizeof(float));

  for (std::size_t index = 0; index < channels.size(); ++index) {
    float* densities = frame->densities->as<float>() + index * pixels;
    Extremes extremes{};
    scratch_->clear();
    checkCuda(launchResolve({channels[index], densities, scratch_->as<Extremes>()}, lanes, stream_->use()),
              "launching a kernel");
    scratch_->read(0, std::as_writable_bytes(std::span(&extremes, 1)));
    frame->channelLevels.emplace_back(extremes, [&](const ChannelTone& binning) {
      std::vector<uint> bins(kRankBins);
      scratch_->clear();
      checkCuda(launchBinning({densities, pixels, binning, scratch_->as<uint>()}, lanes, stream_->use()),
                "launching a kernel");
      scratch_->read(0, std::as_writable_bytes(std::span(bins)));
      return std::vector<std::uint64_t>(bins.begin(), bins.end());
    });
  }
  return frame;
}

}  // namespace gb
