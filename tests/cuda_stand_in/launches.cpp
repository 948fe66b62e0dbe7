// Finds the kernels' PTX, and runs it.
#include <fmt/format.h>

#include <cstdlib>
#include <memory>
#include <mutex>

#include "cuda_stand_in/runtime.h"
#include "ptx/kernel.h"

namespace stand_in {
namespace {

// The PTX of one file, which is read when it is first needed.
struct Library {
  std::string_view text;
  std::unique_ptr<ptx::Module> module{};
};

struct Entry {
  Library* library;
  std::string name;
  std::shared_ptr<const ptx::Kernel> kernel{};
};

struct Registry {
  std::mutex mutex;
  std::map<const void*, Entry> entries;
};

Registry& registry() {
  static Registry& only = *new Registry;
  return only;
}

// An error could pass for one that a test has asked for.
template <class Action>
decltype(auto) orAbort(const Action& action) {
  try {
    return action();
  } catch (const ptx::Fault& fault) {
    fmt::print(stderr, "stand-in: {}\n", fault.what());
    std::abort();
  }
}

std::shared_ptr<const ptx::Kernel> kernelAt(const void* handle) {
  const std::scoped_lock lock(registry().mutex);
  Entry& entry = registry().entries.at(handle);
  Library& library = *entry.library;
  if (!library.module) library.module = std::make_unique<ptx::Module>(std::string(library.text));
  if (!entry.kernel)
    entry.kernel =
        orAbort([&] { return std::make_shared<ptx::Kernel>(ptx::assemble(*library.module, entry.name)); });
  return entry.kernel;
}

void runLaunch(const ptx::Kernel& kernel, std::vector<std::byte> arguments, ptx::Grid grid, int device) {
  constexpr std::size_t kWarpsPerMultiprocessor = 48;
  const Faults pretended = faults();
  long number = 0;
  count([&](Usage& used) { number = ++used.launches; });
  if (hasCrashed() || number == pretended.loseLaunch) return;
  const int multiprocessors = std::max(pretended.multiprocessors, 1);
  ptx::Card card{.allocations = allocationsOn(device),
                 .residentWarps = kWarpsPerMultiprocessor * static_cast<std::size_t>(multiprocessors),
                 .doublesWideAdditions = device < pretended.wrongAnswers};
  ptx::Work work;
  double longest = 0;
  runInModelTime([&] {
    work = orAbort([&] { return ptx::run(kernel, arguments, grid, card); });
    for (const auto& [limit, seconds] : ptx::secondsByLimit(work, multiprocessors))
      longest = std::max(longest, seconds);
    return longest;
  });
  count([&](Usage& used) {
    for (const auto& [limit, seconds] : ptx::secondsByLimit(work, multiprocessors))
      used.secondsByLimit[limit] += seconds;
    for (const auto& [place, slots] : work.slotsByPlace) used.slotsByPlace[place] += slots;
    used.kernelSeconds += longest;
    used.slots += work.slots;
    used.mostSlotsInALaunch = std::max(used.mostSlotsInALaunch, work.slots);
  });
}

// nvcc must have been told not to compress it.
std::string_view ptxIn(const void* wrapper) {
  struct Wrapper {
    std::int64_t magicAndVersion;
    const char* image;
  };
  struct ImageHeader {
    std::int64_t magicAndVersion;
    std::size_t bytes;
  };
  const char* image = static_cast<const Wrapper*>(wrapper)->image;
  std::string_view text(image + sizeof(ImageHeader), reinterpret_cast<const ImageHeader*>(image)->bytes);
  text.remove_prefix(std::min(text.size(), text.find("\n.version ")));
  return text.substr(0, text.find('\0'));
}

}  // namespace
}  // namespace stand_in

using namespace stand_in;

cudaError_t cudaLaunchKernel(const void* func, dim3 gridDim, dim3 blockDim, void** args,
                             std::size_t /*sharedMem*/, cudaStream_t stream) {
  constexpr std::size_t kMostArgumentBytes = 4096;
  // Stricter than CUDA, where a forgotten error only misleads whoever asks next.
  if (unclearedError() != cudaSuccess) return unclearedError();
  const std::shared_ptr<const ptx::Kernel> kernel = kernelAt(func);
  if (gridDim.x * gridDim.y == 0 || blockDim.x == 0 || blockDim.x > 1024 ||
      kernel->argumentBytes > kMostArgumentBytes)
    return fail(cudaErrorInvalidValue);
  const auto* job = static_cast<const std::byte*>(args[0]);
  return enqueue(stream,
                 [=, arguments = std::vector(job, job + kernel->argumentBytes), device = currentDevice()] {
                   runLaunch(*kernel, arguments, {gridDim.x, gridDim.y, blockDim.x}, device);
                 });
}

cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* /*attr*/, const void* func) {
  kernelAt(func);
  return cudaSuccess;
}

#if CUDART_VERSION >= 12080
cudaError_t cudaLibraryLoadData(cudaLibrary_t* library, const void* code, cudaJitOption* /*jitOptions*/,
                                void** /*jitOptionsValues*/, unsigned /*numJitOptions*/,
                                cudaLibraryOption* /*libraryOptions*/, void** /*libraryOptionValues*/,
                                unsigned /*numLibraryOptions*/) {
  if (faults().refusePtx) return fail(cudaErrorUnsupportedPtxVersion);
  count([](Usage& used) { ++used.compiledKernels; });
  *library = reinterpret_cast<cudaLibrary_t>(
      new Library{"", std::make_unique<ptx::Module>(static_cast<const char*>(code))});
  return cudaSuccess;
}

// A library has one kernel here, which shares its handle.
cudaError_t cudaLibraryGetKernel(cudaKernel_t* pKernel, cudaLibrary_t library, const char* name) {
  auto* own = reinterpret_cast<Library*>(library);
  if (!own->module->has(name)) return fail(cudaErrorSymbolNotFound);
  const std::scoped_lock lock(registry().mutex);
  registry().entries[library] = {own, name};
  *pKernel = reinterpret_cast<cudaKernel_t>(library);
  return cudaSuccess;
}

cudaError_t cudaLibraryUnload(cudaLibrary_t library) {
  const std::scoped_lock lock(registry().mutex);
  registry().entries.erase(library);
  delete reinterpret_cast<Library*>(library);
  return cudaSuccess;
}
#endif

// What nvcc's host code calls. The last three serve launches written with <<< >>>, of which there are none.
// NOLINTBEGIN(readability-identifier-naming, bugprone-reserved-identifier)
extern "C" {

void** __cudaRegisterFatBinary(void* wrapper) {
  return reinterpret_cast<void**>(new Library{ptxIn(wrapper)});
}
void __cudaRegisterFatBinaryEnd(void** /*library*/) {}
void __cudaUnregisterFatBinary(void** /*library*/) {}
char __cudaInitModule(void** /*library*/) { return 1; }

void __cudaRegisterFunction(void** library, const char* handle, char* /*deviceFunction*/, const char* name) {
  registry().entries[handle] = {reinterpret_cast<Library*>(library), name};
}

cudaError_t __cudaPopCallConfiguration() { return cudaErrorNotSupported; }
cudaError_t __cudaGetKernel() { return cudaErrorNotSupported; }
cudaError_t __cudaLaunchKernel() { return cudaErrorNotSupported; }
}
// NOLINTEND(readability-identifier-naming, bugprone-reserved-identifier)
