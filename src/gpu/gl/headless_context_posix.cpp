// Through EGL.
#include "gpu/gl/headless_context.h"

#include <fmt/format.h>
#include <glad/egl.h>

#include <array>
#include <vector>

#include "base/error.h"
#include "opengl/compute.h"

namespace gb {
namespace {

// The library is opened at run time, so that the program starts on a server that has none.
std::vector<EGLDeviceEXT> findDevices() {
  if (gladLoaderLoadEGL(EGL_NO_DISPLAY) == 0) throw DeviceError("the EGL library (libEGL) is not installed");
  const auto query = reinterpret_cast<PFNEGLQUERYDEVICESEXTPROC>(eglGetProcAddress("eglQueryDevicesEXT"));
  std::vector<EGLDeviceEXT> devices(64);
  EGLint count = 0;
  if (query == nullptr || query(static_cast<EGLint>(devices.size()), devices.data(), &count) == EGL_FALSE ||
      count == 0) {
    throw DeviceError("no graphics driver offers EGL without a display");
  }
  devices.resize(static_cast<std::size_t>(count));
  return devices;
}

const std::vector<EGLDeviceEXT>& devices() {
  static const std::vector<EGLDeviceEXT> found = findDevices();
  return found;
}

[[noreturn]] void fail(const char* problem) {
  throw DeviceError(fmt::format("{} (EGL error {:#x})", problem, eglGetError()));
}

}  // namespace

unsigned HeadlessContext::deviceCount() { return static_cast<unsigned>(devices().size()); }

bool HeadlessContext::isKnownSoftware(unsigned device) {
  EGLDeviceEXT chosen = devices().at(device);
  const auto query =
      reinterpret_cast<const char* (*)(EGLDeviceEXT, EGLint)>(eglGetProcAddress("eglQueryDeviceStringEXT"));
  const char* extensions = query != nullptr ? query(chosen, EGL_EXTENSIONS) : nullptr;
  return extensions != nullptr &&
         std::string_view(extensions).find("EGL_MESA_device_software") != std::string_view::npos;
}

HeadlessContext::HeadlessContext(unsigned device) {
  EGLDeviceEXT chosen = devices().at(device);
  const auto displayOf =
      reinterpret_cast<PFNEGLGETPLATFORMDISPLAYEXTPROC>(eglGetProcAddress("eglGetPlatformDisplayEXT"));
  // Before it has a display, the loader knows only EGL 1.0, which lacks this.
  const auto bindApi = reinterpret_cast<PFNEGLBINDAPIPROC>(eglGetProcAddress("eglBindAPI"));
  if (displayOf != nullptr) display_ = displayOf(EGL_PLATFORM_DEVICE_EXT, chosen, nullptr);
  if (display_ == EGL_NO_DISPLAY || eglInitialize(display_, nullptr, nullptr) == EGL_FALSE)
    fail("its driver does not start");
  if (bindApi == nullptr || bindApi(EGL_OPENGL_API) == EGL_FALSE) fail("its driver has no desktop OpenGL");

  // Unless a context asks to be told of a reset, Mesa ends the program at one.
  for (const EGLint strategy : {EGL_LOSE_CONTEXT_ON_RESET, EGL_NO_RESET_NOTIFICATION}) {
    const std::array<EGLint, 9> wanted{
        EGL_CONTEXT_MAJOR_VERSION,
        4,
        EGL_CONTEXT_MINOR_VERSION,
        3,
        EGL_CONTEXT_OPENGL_PROFILE_MASK,
        EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
        strategy == EGL_LOSE_CONTEXT_ON_RESET ? EGL_CONTEXT_OPENGL_RESET_NOTIFICATION_STRATEGY : EGL_NONE,
        strategy,
        EGL_NONE};
    if (context_ == EGL_NO_CONTEXT)
      context_ = eglCreateContext(display_, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, wanted.data());
  }
  if (context_ == EGL_NO_CONTEXT) fail("its driver has no OpenGL 4.3");
  if (eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_) == EGL_FALSE ||
      !loadOpenGl(eglGetProcAddress)) {
    eglDestroyContext(display_, context_);
    throw DeviceError("its driver cannot run OpenGL 4.3 without a window");
  }
}

// The display is shared with any other context on the device, so it stays.
HeadlessContext::~HeadlessContext() {
  eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
  eglDestroyContext(display_, context_);
}

void HeadlessContext::makeCurrent() const {
  static const auto current =
      reinterpret_cast<PFNEGLGETCURRENTCONTEXTPROC>(eglGetProcAddress("eglGetCurrentContext"));
  if (current == nullptr || current() != context_)
    eglMakeCurrent(display_, EGL_NO_SURFACE, EGL_NO_SURFACE, context_);
}

}  // namespace gb
