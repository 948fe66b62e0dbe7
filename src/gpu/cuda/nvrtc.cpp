#include "gpu/cuda/nvrtc.h"

#include <cuda_runtime.h>
#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <vector>

#include "base/embedded.h"
#include "base/error.h"
#include "base/platform.h"

namespace gb {
namespace {

// Declared here, since some systems package the header apart from the compiler. Each returns 0 on success.
struct Nvrtc {
  using Program = void*;

  int (*create)(Program*, const char* source, const char* name, int headers, const char* const* texts,
                const char* const* names);
  int (*compile)(Program, int count, const char* const* options);
  int (*logSize)(Program, std::size_t*);
  int (*log)(Program, char*);
  int (*ptxSize)(Program, std::size_t*);
  int (*ptx)(Program, char*);
  int (*destroy)(Program*);
};

std::optional<Nvrtc> loadNvrtc(const std::string& library) {
  Nvrtc nvrtc{};
  const auto find = [&]<class Function>(Function& function, const char* name) {
    function = reinterpret_cast<Function>(findLibraryFunction(library, name));
    return function != nullptr;
  };
  const bool hasAll = find(nvrtc.create, "nvrtcCreateProgram") &&
                      find(nvrtc.compile, "nvrtcCompileProgram") &&
                      find(nvrtc.logSize, "nvrtcGetProgramLogSize") &&
                      find(nvrtc.log, "nvrtcGetProgramLog") && find(nvrtc.ptxSize, "nvrtcGetPTXSize") &&
                      find(nvrtc.ptx, "nvrtcGetPTX") && find(nvrtc.destroy, "nvrtcDestroyProgram");
  return hasAll ? std::optional(nvrtc) : std::nullopt;
}

const Nvrtc* installedNvrtc() {
  static const std::optional<Nvrtc> found = [] {
    const std::string name = fmt::format("libnvrtc.so.{}", CUDART_VERSION / 1000);
    const std::optional<Nvrtc> onPath = loadNvrtc(name);
    if (onPath) return onPath;
    // NVRTC opens its built-ins by their bare name, which off the loader's path needs them loaded already.
    findLibraryFunction(fmt::format("{}/libnvrtc-builtins.so.{}.{}", GB_CUDA_LIBRARIES, CUDART_VERSION / 1000,
                                    CUDART_VERSION % 1000 / 10),
                        "");
    return loadNvrtc(GB_CUDA_LIBRARIES "/" + name);
  }();
  return found ? &*found : nullptr;
}

std::vector<const char*> pointersTo(const std::vector<std::string>& texts) {
  std::vector<const char*> pointers(texts.size());
  std::ranges::transform(texts, pointers.begin(), &std::string::c_str);
  return pointers;
}

}  // namespace

bool hasNvrtc() { return installedNvrtc() != nullptr; }

std::string compileToPtx(const KernelChoice& kernel) {
  const Nvrtc& nvrtc = *installedNvrtc();
  std::vector<std::string> names;
  std::vector<std::string> texts;
  for (const EmbeddedFile& file : embeddedKernels()) {
    names.emplace_back(file.path);
    texts.emplace_back(file.path == kFormulaFile ? kernel.formula : file.bytes);
  }
  const auto flag = [](const char* name, bool value) { return fmt::format("-D{}={:d}", name, value); };
  // The driver compiles PTX for the card that it has.
  const std::vector<std::string> options{"-std=c++20",
                                         "-arch=compute_75",
                                         "-fmad=false",
                                         "-lineinfo",
                                         flag("WIDE", kernel.wide),
                                         flag("ESCAPE_TIME", kernel.task == KernelTask::kEscapeTime),
                                         flag("WALKING", kernel.task == KernelTask::kWalking),
                                         flag("ANTI", drawsStayingOrbits(kernel.task)),
                                         flag("SPECTRUM", drawsSpectrum(kernel.task)),
                                         flag("START_IS_PROGRAM", kernel.startIsProgram)};
  Nvrtc::Program program = nullptr;
  if (nvrtc.create(&program, "#include \"kernels/gpu/compiled_formula.cuh\"\n", "formula.cu",
                   static_cast<int>(names.size()), pointersTo(texts).data(), pointersTo(names).data()) != 0)
    throw DeviceError("NVRTC does not start");
  const bool isCompiled =
      nvrtc.compile(program, static_cast<int>(options.size()), pointersTo(options).data()) == 0;
  std::size_t size = 0;
  (isCompiled ? nvrtc.ptxSize : nvrtc.logSize)(program, &size);
  std::vector<char> text(size + 1);
  (isCompiled ? nvrtc.ptx : nvrtc.log)(program, text.data());
  nvrtc.destroy(&program);
  if (!isCompiled)
    throw DeviceError(fmt::format("NVRTC cannot compile the formula's kernel:\n{}", text.data()));
  return text.data();
}

}  // namespace gb
