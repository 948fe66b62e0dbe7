// The viewer has its own thread and the page's canvas, so it may block, which the page's thread never does.
#include <emscripten/html5.h>
#include <emscripten/html5_webgl.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <stdexcept>

#include "base/platform.h"
#include "base/stopwatch.h"
#include "opengl/compute.h"
#include "viewer/page_input.h"
#include "viewer/window.h"

namespace gb {
namespace {

const char* const kCanvas = "#canvas";

std::atomic<bool>& wishForFrame() {
  static std::atomic<bool> wish = true;
  return wish;
}

const char* cursorName(ImGuiMouseCursor cursor) {
  if (cursor == ImGuiMouseCursor_TextInput) return "text";
  if (cursor == ImGuiMouseCursor_ResizeEW) return "ew-resize";
  return cursor == ImGuiMouseCursor_ResizeNS ? "ns-resize" : "default";
}

}  // namespace

struct Window::System {
  PageState page;
  Stopwatch sinceFrame;
  // Fingers need larger controls.
  float scale = askPage("hasFingers").empty() ? 1 : 1.13F;
  const char* cursor = nullptr;
  bool isTyping = false;
};

bool takeWishForFrame() {
  // A tap takes frames to show: one for the press, one for the release, and two for a menu to find its size.
  constexpr int kFramesToSettle = 4;
  static int framesLeft = 0;
  if (hasPageEvents()) framesLeft = kFramesToSettle + 1;
  framesLeft = std::max(framesLeft - 1, wishForFrame().exchange(false) ? 2 : 0);
  return framesLeft > 0;
}

Window::Window() : system_(std::make_unique<System>()) {
  EmscriptenWebGLContextAttributes wanted;
  emscripten_webgl_init_context_attributes(&wanted);
  wanted.majorVersion = 2;
  wanted.alpha = wanted.depth = wanted.antialias = false;
  const EMSCRIPTEN_WEBGL_CONTEXT_HANDLE context = emscripten_webgl_create_context(kCanvas, &wanted);
  if (context == 0) throw std::runtime_error("this browser has no WebGL 2, or it is switched off");
  emscripten_webgl_make_context_current(context);
  gladLoadGLES2([](const char* name) {
    return reinterpret_cast<GLADapiproc>(emscripten_webgl_get_proc_address(name));
  });
  constexpr GLenum kUnmaskedRenderer = 0x9246;
  isSoftware_ = emscripten_webgl_enable_extension(context, "WEBGL_debug_renderer_info") &&
                isSoftwareRenderer(glText(kUnmaskedRenderer));

  ImGui::CreateContext();
  ImGuiIO& input = ImGui::GetIO();
  input.IniFilename = nullptr;
  input.ConfigInputTrickleEventQueue = false;
  input.ClipboardUserData = &system_->page;
  input.GetClipboardTextFn = [](void* page) { return static_cast<PageState*>(page)->clipboard.c_str(); };
  input.SetClipboardTextFn = [](void* /*page*/, const char* text) { askPage("copy", text); };
  ImGui_ImplOpenGL3_Init("#version 300 es");
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui::DestroyContext();
}

void Window::beginFrame(const std::function<void()>& /*steer*/) {
  const PageNews news = takePageEvents(system_->page);
  keys_ = news.keys;
  dropped_ = news.opened;
  if (!keys_.empty()) lastKey_ = {news.lastKey, 0};
  if (!hasPageEvents()) ++lastKey_.second;

  const PageState& page = system_->page;
  const auto pixelsIn = [&](float length) {
    return std::max(1, static_cast<int>(std::lround(length * page.density)));
  };
  std::pair<int, int> size;
  emscripten_get_canvas_element_size(kCanvas, &size.first, &size.second);
  if (size != std::pair(pixelsIn(page.size.x), pixelsIn(page.size.y)))
    emscripten_set_canvas_element_size(kCanvas, pixelsIn(page.size.x), pixelsIn(page.size.y));
  ImGuiIO& input = ImGui::GetIO();
  // ImGui rounds the framebuffer's size down, and must not lose a pixel by it.
  input.DisplaySize = {(static_cast<float>(pixelsIn(page.size.x)) + 0.01F) / page.density,
                       (static_cast<float>(pixelsIn(page.size.y)) + 0.01F) / page.density};
  input.DisplayFramebufferScale = {page.density, page.density};
  input.DeltaTime = std::max(1e-4F, static_cast<float>(std::exchange(system_->sinceFrame, {}).seconds()));
  useTheme(system_->scale, page.density);
  beginDrawing();
}

void Window::endFrame() {
  endDrawing();
  if (const char* cursor = cursorName(ImGui::GetMouseCursor());
      std::exchange(system_->cursor, cursor) != cursor)
    askPage("showCursor", cursor);
  if (const bool isTyping = ImGui::GetIO().WantTextInput;
      std::exchange(system_->isTyping, isTyping) != isTyping)
    askPage(isTyping ? "showKeyboard" : "hideKeyboard");
}

void Window::wake() { wishForFrame() = true; }

std::string Window::pageAddress() { return askPage("address"); }

// The browser closes a page, and draws no hidden one.
bool Window::takeCloseRequest() { return false; }
bool Window::isMinimised() const { return false; }

std::vector<std::string> Window::screenNames() { return {}; }
bool Window::isFullScreen() const { return system_->page.isFullScreen; }
void Window::fillScreen(std::optional<std::size_t> /*screen*/) { askPage("fillScreen"); }
void Window::leaveFullScreen() { askPage("leaveFullScreen"); }

void Window::setTitle(const std::string& title) {
  if (std::exchange(title_, title) != title) askPage("setTitle", title);
}

}  // namespace gb
