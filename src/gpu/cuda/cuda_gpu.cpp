#include "gpu/cuda/cuda_gpu.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "gpu/cuda/compiled_kernels.h"
#include "gpu/cuda/cuda_film_reader.h"
#include "kernels/gpu/cuda_blocks.h"
#include "kernels/gpu/launch.h"

namespace gb {
namespace {

// Compute capability, as 10 * major + minor.
constexpr int kOldestArchitecture = 75;

cudaDeviceProp propertiesOf(int device) {
  cudaDeviceProp properties{};
  checkCuda(cudaGetDeviceProperties(&properties, device), "asking about the card");
  return properties;
}

GpuTraits traitsOf(const cudaDeviceProp& properties) {
  // Four schedulers, at a clock that every card exceeds.
  constexpr double kSpeedOfAMultiprocessor = 4e9;
  const double speed = kSpeedOfAMultiprocessor * properties.multiProcessorCount;
  // By the throughput table of NVIDIA's programming guide.
  const bool isForDataCenters = properties.minor == 0 && properties.major >= 8 && properties.major <= 10;
  const double doubleShare = isForDataCenters ? 1.0 / 2 : 1.0 / 64;
  // Only about half of a kernel's instructions are arithmetic.
  return {.name = std::data(properties.name),
          .speed = speed,
          .doubleSpeed = speed * std::min(0.5, 2 * doubleShare),
          .hasInterpreterReady = true};
}

class CudaGpu final : public Gpu {
 public:
  CudaGpu(int device, bool isGuest, const Notify& notify)
      : properties_(propertiesOf(device)),
        traits_(traitsOf(properties_)),
        queue_(std::make_shared<CudaQueue>(std::make_shared<CudaContext>(device, isGuest))),
        compiled_(queue_->stream(), notify),
        reader_(*this, queue_, warpCount(false, kQuadratic) / kWarpsPerBlock) {}

  [[nodiscard]] const GpuTraits& traits() const override { return traits_; }

  [[nodiscard]] uint warpCount(bool wide, int path) const override {
    const int blocks =
        std::min(residentBlocks(wide, path), properties_.maxThreadsPerMultiProcessor / int{kLanesPerBlock});
    return static_cast<uint>(properties_.multiProcessorCount * blocks) * kWarpsPerBlock;
  }

  std::unique_ptr<GpuBuffer> allocate(std::size_t bytes) override {
    return std::make_unique<CudaBuffer>(queue_, bytes);
  }
  std::unique_ptr<Download> allocateDownload(std::size_t bytes) override {
    return std::make_unique<CudaDownload>(queue_, bytes);
  }

  bool prepare(const KernelChoice& kernel, const GpuBuffer& /*output*/, bool waits) override {
    if (!kernel.formula.empty()) return compiled_.find(kernel, waits) != nullptr;
    // The first launch would otherwise be charged with loading it.
    static_cast<void>(queue_->stream().use());
    cudaFuncAttributes attributes{};
    checkCuda(cudaFuncGetAttributes(&attributes, orbitKernel(kernel)), "loading a kernel");
    return true;
  }

  void launch(const KernelChoice& kernel, std::span<std::byte> job, const Bindings& /*bindings*/,
              uint warps) override {
    queue_->stream().launch(kernel.formula.empty() ? orbitKernel(kernel) : compiled_.find(kernel, true),
                            job.data(), warps / kWarpsPerBlock);
  }

  void finish() override { queue_->stream().wait(); }
  FilmReader& filmReader() override { return reader_; }

 private:
  cudaDeviceProp properties_;
  GpuTraits traits_;
  std::shared_ptr<CudaQueue> queue_;
  CompiledKernels compiled_;
  CudaFilmReader reader_;
};

GpuSurvey explainNoDevices(cudaError_t status) {
  if (status == cudaSuccess || status == cudaErrorNoDevice) return {.problem = "there is no NVIDIA card"};
  if (status != cudaErrorInsufficientDriver) {
    return {.problem = fmt::format("the NVIDIA driver does not work: {}", cudaGetErrorString(status)),
            .userCanFix = true};
  }
  // The runtime gives this error for a missing driver too, whose version is 0.
  int driver = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0)
    return {.problem = "no NVIDIA driver is installed"};
  return {.problem = fmt::format(
              "the NVIDIA driver supports CUDA {}.{}, and this program needs {}; update the driver",
              driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000),
          .userCanFix = true};
}

FoundGpu describe(int device) {
  try {
    const cudaDeviceProp properties = propertiesOf(device);
    FoundGpu found{.name = std::data(properties.name)};
    if (10 * properties.major + properties.minor < kOldestArchitecture) {
      found.problem = fmt::format("its compute capability is {}.{}, below 7.5; --backend gl can use it",
                                  properties.major, properties.minor);
    }
    return found;
  } catch (const std::runtime_error& error) {
    return {.name = "unknown card", .problem = error.what()};
  }
}

}  // namespace

GpuSurvey surveyCuda() {
  // A failed call leaves the count unwritten.
  int count = 0;
  const cudaError_t status = cudaGetDeviceCount(&count);
  cudaGetLastError();
  if (status != cudaSuccess || count == 0) return explainNoDevices(status);
  GpuSurvey survey;
  for (int device = 0; device < count; ++device) survey.gpus.push_back(describe(device));
  return survey;
}

std::unique_ptr<Gpu> openCudaGpu(unsigned index, bool isGuest, const Notify& notify) {
  return std::make_unique<CudaGpu>(static_cast<int>(index), isGuest, notify);
}

}  // namespace gb
