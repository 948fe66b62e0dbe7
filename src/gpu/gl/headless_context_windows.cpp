// Through WGL, which needs a window, but not that it is shown.
#include <windows.h>

#include <array>
#include <future>
#include <thread>

#include "base/error.h"
#include "gpu/gl/headless_context.h"
#include "opengl/compute.h"

// The drivers of a laptop with two GPUs look for these, and then give it the faster one.
extern "C" {
__declspec(dllexport) DWORD NvOptimusEnablement = 1;
__declspec(dllexport) int AmdPowerXpressRequestHighPerformance = 1;
}

namespace gb {
namespace {

// From WGL_ARB_create_context, _profile and _robustness.
constexpr int kMajorVersion = 0x2091;
constexpr int kMinorVersion = 0x2092;
constexpr int kProfileMask = 0x9126;
constexpr int kCoreProfile = 1;
constexpr int kResetStrategy = 0x8256;
constexpr int kLoseContextOnReset = 0x8252;

// The driver has only what is newer than OpenGL 1.1.
GLADapiproc findGlFunction(const char* name) {
  const PROC own = GetProcAddress(GetModuleHandleW(L"opengl32.dll"), name);
  return reinterpret_cast<GLADapiproc>(own != nullptr ? own : wglGetProcAddress(name));
}

// A modern context can be asked for only from within an old one.
HGLRC makeContext(HDC surface) {
  PIXELFORMATDESCRIPTOR format{};
  format.nSize = sizeof format;
  format.nVersion = 1;
  format.dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER;
  format.cColorBits = 24;
  HGLRC old = SetPixelFormat(surface, ChoosePixelFormat(surface, &format), &format) != 0
                  ? wglCreateContext(surface)
                  : nullptr;
  if (old == nullptr) return nullptr;
  wglMakeCurrent(surface, old);
  const auto create =
      reinterpret_cast<HGLRC(WINAPI*)(HDC, HGLRC, const int*)>(findGlFunction("wglCreateContextAttribsARB"));
  HGLRC context = nullptr;
  // A 0 ends the list, for a driver that cannot tell of a reset.
  for (const int strategy : {kResetStrategy, 0}) {
    const std::array wanted{kMajorVersion, 4,        kMinorVersion,       3, kProfileMask,
                            kCoreProfile,  strategy, kLoseContextOnReset, 0};
    if (context == nullptr && create != nullptr) context = create(surface, nullptr, wanted.data());
  }
  wglMakeCurrent(nullptr, nullptr);
  wglDeleteContext(old);
  return context;
}

void release(HGLRC context) {
  wglMakeCurrent(nullptr, nullptr);
  if (context != nullptr) wglDeleteContext(context);
}

// It has a thread of its own that takes its messages. Other programs' broadcasts wait for every window.
class HiddenWindow {
 public:
  HiddenWindow() {
    std::promise<HDC> made;
    std::future<HDC> surface = made.get_future();
    thread_ = std::thread([this, made = std::move(made)]() mutable {
      threadId_ = GetCurrentThreadId();
      HWND window =
          CreateWindowExW(0, L"STATIC", L"", WS_POPUP, 0, 0, 1, 1, nullptr, nullptr, nullptr, nullptr);
      HDC own = window != nullptr ? GetDC(window) : nullptr;
      made.set_value(own);
      if (window == nullptr) return;
      for (MSG message; GetMessageW(&message, nullptr, 0, 0) > 0;) DispatchMessageW(&message);
      ReleaseDC(window, own);
      DestroyWindow(window);
    });
    surface_ = surface.get();
  }
  HiddenWindow& operator=(HiddenWindow&&) = delete;
  ~HiddenWindow() {
    PostThreadMessageW(threadId_, WM_QUIT, 0, 0);
    thread_.join();
  }

  // Null if there is no desktop.
  [[nodiscard]] HDC surface() const { return surface_; }

 private:
  DWORD threadId_ = 0;
  HDC surface_ = nullptr;
  std::thread thread_;
};

}  // namespace

// Windows chooses the GPU.
unsigned HeadlessContext::deviceCount() { return 1; }

bool HeadlessContext::isKnownSoftware(unsigned /*device*/) { return false; }

HeadlessContext::HeadlessContext(unsigned /*device*/) {
  const auto window = std::make_shared<HiddenWindow>();
  window_ = window;
  HDC surface = window->surface();
  if (surface == nullptr) throw DeviceError("there is no desktop, which OpenGL needs on Windows");
  HGLRC context = makeContext(surface);
  if (context == nullptr || wglMakeCurrent(surface, context) == 0 || !loadOpenGl(findGlFunction)) {
    release(context);
    throw DeviceError("its driver has no OpenGL 4.3");
  }
  display_ = surface;
  context_ = context;
}

HeadlessContext::~HeadlessContext() { release(static_cast<HGLRC>(context_)); }

void HeadlessContext::makeCurrent() const {
  if (wglGetCurrentContext() != context_)
    wglMakeCurrent(static_cast<HDC>(display_), static_cast<HGLRC>(context_));
}

}  // namespace gb
