#include "gpu/cuda/cuda_frame.h"

// cuda_gl_interop.h would need OpenGL's headers, which servers and ARM boards lack.
extern "C" cudaError_t CUDARTAPI cudaGraphicsGLRegisterBuffer(cudaGraphicsResource** resource,
                                                              unsigned buffer, unsigned flags);

namespace gb {
namespace {

class CudaGlLink final : public GlLink {
 public:
  CudaGlLink(std::shared_ptr<WindowRoute> route, unsigned glBuffer) : route_(std::move(route)) {
    static_cast<void>(route_->stream().use());
    checkCuda(cudaGraphicsGLRegisterBuffer(&resource_, glBuffer, cudaGraphicsRegisterFlagsWriteDiscard),
              "sharing memory with OpenGL");
  }
  CudaGlLink& operator=(CudaGlLink&&) = delete;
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

std::unique_ptr<GlLink> CudaFrame::linkTo(unsigned glBuffer) const {
  return std::make_unique<CudaGlLink>(route, glBuffer);
}

}  // namespace gb
