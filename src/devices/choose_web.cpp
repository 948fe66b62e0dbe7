// A page traces on the CPU. WebGL has no compute shaders, and WebGPU no doubles.
#include "backend/cpu/cpu_backend.h"
#include "devices/choose.h"

namespace gb {

const std::vector<std::string>& backendNames() {
  static const std::vector<std::string> names{"auto"};
  return names;
}

std::unique_ptr<Backend> openBackend(const BackendRequest& request, const Notify& /*notify*/) {
  return openCpuBackend(request.threads);
}

}  // namespace gb
