#include "gpu/cuda/cuda_frame.h"

// cuda_gl_interop.h would need OpenGL's headers, which servers and ARM boards lack.
extern "C" cudaError_t CUDARTAPI cudaGraphicsGLRegisterBuffer(cudaGraphicsResource** resource,
                                                              unsigned buffer, unsigned flags);

namespace gb {
namespace {

struct CudaFrame final : DeviceFrame {
  [[nodiscard]] std::unique_ptr<GlLink> linkTo(unsigned glBuffer) const override;
  [[nodiscard]] float* values() const override { return densities->as<float>(); }
  [[nodiscard]] bool canBeLinked() const override { return true; }
  [[nodiscard]] std::size_t bytes() const { return size.pixels() * channels * sizeof(float); }

  [[nodiscard]] Grid download() const override {
    Grid grid(size, channels);
    route->fetch(*densities, std::as_writable_bytes(grid.values()));
    return grid;
  }

  std::shared_ptr<WindowRoute> route;
  std::shared_ptr<const GpuBuffer> densities;
  ImageSize size;
  std::size_t channels = 0;
};

class CudaGlLink final : public GlLink {
 public:
  CudaGlLink(std::shared_ptr<WindowRoute> route, unsigned glBuffer) : route_(std::move(route)) {
    static_cast<void>(route_->stream().use());
    checkCuda(cudaGraphicsGLRegisterBuffer(&resource_, glBuffer, cudaGraphicsRegisterFlagsWriteDiscard),
              "sharing memory with OpenGL");
  }
  CudaGlLink(const CudaGlLink&) = delete;
  CudaGlLink& operator=(const CudaGlLink&) = delete;
  ~CudaGlLink() override { ignoreCuda(cudaGraphicsUnregisterResource(resource_)); }

  void copy(const DeviceFrame& frame) override {
    const auto& source = dynamic_cast<const CudaFrame&>(frame);
    cudaStream_t stream = route_->stream().use();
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
    route_->stream().wait();
  }

 private:
  std::shared_ptr<WindowRoute> route_;
  cudaGraphicsResource_t resource_ = nullptr;
};

std::unique_ptr<GlLink> CudaFrame::linkTo(unsigned glBuffer) const {
  return std::make_unique<CudaGlLink>(route, glBuffer);
}

}  // namespace

void WindowRoute::fetch(const GpuBuffer& source, std::span<std::byte> target) {
  constexpr std::size_t kPieceBytes = std::size_t{8} << 20U;
  const std::scoped_lock lock(mutex_);
  if (!piece_) piece_ = std::make_unique<CudaDownload>(queue_, kPieceBytes);
  for (std::size_t done = 0; done < target.size(); done += kPieceBytes) {
    piece_->begin(source, done, std::min(kPieceBytes, target.size() - done));
    std::ranges::copy(piece_->await(), target.subspan(done).begin());
  }
}

std::shared_ptr<const DeviceFrame> makeCudaFrame(std::shared_ptr<WindowRoute> route,
                                                 std::shared_ptr<const GpuBuffer> densities, ImageSize size,
                                                 std::size_t channels) {
  const auto frame = std::make_shared<CudaFrame>();
  frame->route = std::move(route);
  frame->densities = std::move(densities);
  frame->size = size;
  frame->channels = channels;
  return frame;
}

}  // namespace gb
