// Densities that stay on a GPU, on their way to the window. Failures throw DeviceError.
#pragma once

#include <memory>

#include "film/grid.h"

namespace gb {

class DeviceFrame;

// An OpenGL buffer that the GPU can write. For the thread that has the buffer's context.
class GlLink {
 public:
  virtual ~GlLink() = default;
  // To the start of the buffer, one channel after another.
  virtual void copy(const DeviceFrame& frame) = 0;
};

// It never changes. If it can be linked, any thread may use it, and none then waits for the tracing. If not,
// only the tracing thread may.
class DeviceFrame {
 public:
  virtual ~DeviceFrame() = default;

  // The address is the GPU's. One channel follows another.
  [[nodiscard]] virtual float* values() const = 0;
  [[nodiscard]] virtual bool canBeLinked() const = 0;
  // Fails where the window is drawn by another GPU or driver, as on hybrid laptops and under WSL.
  [[nodiscard]] virtual std::unique_ptr<GlLink> linkTo(unsigned glBuffer) const = 0;
  [[nodiscard]] virtual Grid download() const = 0;
};

}  // namespace gb
