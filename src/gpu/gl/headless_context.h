// An OpenGL 4.3 context that needs no display.
#pragma once

#include <memory>

namespace gb {

// Current on the thread that makes it, for as long as it lives. Failures throw DeviceError.
class HeadlessContext {
 public:
  // Throws if the system has no way to such a context, or it cannot list devices.
  static unsigned deviceCount();

  // Without starting its driver, which for Mesa's takes long and much memory.
  static bool isKnownSoftware(unsigned device);

  explicit HeadlessContext(unsigned device);
  HeadlessContext& operator=(HeadlessContext&&) = delete;
  ~HeadlessContext();

  // Needed only if the thread has used another context since.
  void makeCurrent() const;
  // Throws if a call since the last check has failed, or if the GPU has ever been reset.
  void check(const char* doing) const;

 private:
  // Only Windows needs a hidden window. `display_` is then its device context.
  std::shared_ptr<void> window_;
  void* display_ = nullptr;
  void* context_ = nullptr;
  // The driver tells of a reset only until it is over.
  mutable bool isLost_ = false;
};

}  // namespace gb
