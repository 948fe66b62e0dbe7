#include "backend/cuda/cuda_gpu.h"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "backend/cuda/cuda_frames.h"
#include "kernels/launch.h"

namespace gb {
namespace {

// Compute capability, as 10 * major + minor.
constexpr int kOldestArchitecture = 75;

cudaDeviceProp propertiesOf(int device) {
  cudaDeviceProp properties{};
  checkCuda(cudaGetDeviceProperties(&properties, device), "asking about the card");
  return properties;
}

class CudaGpu final : public Gpu {
 public:
  explicit CudaGpu(int device)
      : properties_(propertiesOf(device)), stream_(std::make_shared<CudaStream>(device)), frames_(stream_) {}

  [[nodiscard]] std::string name() const override { return std::data(properties_.name); }

  // At 64 registers each, a multiprocessor holds 1024 lanes.
  [[nodiscard]] uint laneCount() const override {
    const int perMultiprocessor = std::min(properties_.maxThreadsPerMultiProcessor, 1024);
    return static_cast<uint>(properties_.multiProcessorCount * perMultiprocessor) / kLanesPerBlock *
           kLanesPerBlock;
  }

  // A lane idles for half these steps when its orbit ends, and a vote is cheap.
  [[nodiscard]] int stepsPerVote(double stepsPerOrbit) const override {
    return static_cast<int>(std::clamp(stepsPerOrbit / 24, 1.0, 32.0));
  }

  [[nodiscard]] int mostStepsPerLaunch(const OrbitPlan& /*orbit*/) const override { return INT_MAX; }

  std::unique_ptr<GpuBuffer> allocate(std::size_t bytes) override {
    return std::make_unique<CudaBuffer>(stream_, bytes);
  }

  void prepare(const KernelChoice& kernel) override {
    checkCuda(launchOrbitKernel(kernel, nullptr, 0, stream_->use()), "loading a kernel");
  }

  void launch(const KernelChoice& kernel, std::span<std::byte> job, const Bindings& /*bindings*/,
              uint lanes) override {
    checkCuda(launchOrbitKernel(kernel, job.data(), lanes, stream_->use()), "launching a kernel");
  }

  std::shared_ptr<const DeviceFrame> resolve(std::span<const ChannelReader> channels) override {
    return frames_.resolve(channels, laneCount());
  }

 private:
  cudaDeviceProp properties_;
  std::shared_ptr<const CudaStream> stream_;
  CudaFrames frames_;
};

GpuSurvey explainNoDevices(cudaError_t status) {
  if (status == cudaSuccess || status == cudaErrorNoDevice) return {.problem = "there is no NVIDIA card"};
  if (status != cudaErrorInsufficientDriver) {
    return {.problem = fmt::format("the NVIDIA driver does not work: {}", cudaGetErrorString(status)),
            .userCanMend = true};
  }
  // The runtime gives this error for a missing driver too, whose version is 0.
  int driver = 0;
  if (cudaDriverGetVersion(&driver) != cudaSuccess || driver == 0)
    return {.problem = "no NVIDIA driver is installed"};
  return {.problem = fmt::format(
              "the NVIDIA driver supports CUDA {}.{}, and this program needs {}; update the driver",
              driver / 1000, driver % 1000 / 10, CUDART_VERSION / 1000),
          .userCanMend = true};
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

std::unique_ptr<Gpu> openCudaGpu(unsigned index) {
  return std::make_unique<CudaGpu>(static_cast<int>(index));
}

}  // namespace gb
