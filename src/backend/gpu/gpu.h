// What the GPU back ends differ in: memory, and how a kernel is started. Failures throw DeviceError.
#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>

#include "backend/device_frame.h"
#include "backend/orbit_plan.h"
#include "kernels/kernel_choice.h"

namespace gb {

// Starts as zeros. Calls take effect in order with the device's launches.
class GpuBuffer {
 public:
  virtual ~GpuBuffer() = default;

  virtual void write(std::size_t offset, std::span<const std::byte> bytes) = 0;
  // Waits for all earlier work.
  virtual void read(std::size_t offset, std::span<std::byte> bytes) = 0;
  virtual void clear() = 0;
  // What a job's pointer holds. Null where buffers are bound instead.
  [[nodiscard]] virtual void* address() const = 0;

  template <class Value>
  [[nodiscard]] Value* as() const {
    return static_cast<Value*>(address());
  }
};

// The buffers behind a job's pointers.
struct Bindings {
  GpuBuffer* code = nullptr;
  GpuBuffer* report = nullptr;
  GpuBuffer* orbits = nullptr;
  GpuBuffer* cells = nullptr;
  GpuBuffer* tallies = nullptr;
  GpuBuffer* light = nullptr;
  // The counters, or the escape results.
  GpuBuffer* output = nullptr;
};

class Gpu {
 public:
  virtual ~Gpu() = default;

  [[nodiscard]] virtual std::string name() const = 0;
  // As many as keep the device busy.
  [[nodiscard]] virtual uint laneCount() const = 0;
  // How many steps lanes should take between refills, when orbits are this long.
  [[nodiscard]] virtual int stepsPerVote(double stepsPerOrbit) const = 0;
  // Some drivers cut long loops short.
  [[nodiscard]] virtual int mostStepsPerLaunch(const OrbitPlan& orbit) const = 0;

  // The buffer must not outlive the device.
  virtual std::unique_ptr<GpuBuffer> allocate(std::size_t bytes) = 0;
  // Does what a kernel's first launch would otherwise be charged with, such as compiling it.
  virtual void prepare(const KernelChoice& kernel) = 0;
  virtual void launch(const KernelChoice& kernel, std::span<std::byte> job, const Bindings& bindings,
                      uint lanes) = 0;

  // Works out densities from counters on this device, and leaves them there. Null if the window cannot get at
  // them.
  virtual std::shared_ptr<const DeviceFrame> resolve(std::span<const ChannelReader> /*channels*/) {
    return nullptr;
  }
};

template <class Value>
std::unique_ptr<GpuBuffer> upload(Gpu& gpu, const std::vector<Value>& values) {
  std::unique_ptr<GpuBuffer> buffer = gpu.allocate(std::max<std::size_t>(values.size(), 1) * sizeof(Value));
  if (!values.empty()) buffer->write(0, std::as_bytes(std::span(values)));
  return buffer;
}

}  // namespace gb
