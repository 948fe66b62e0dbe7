#include "viewer/window.h"

#include <GLFW/glfw3.h>
#include <fmt/format.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <span>
#include <stdexcept>
#include <thread>
#include <utility>

#include "base/platform.h"
#include "opengl/compute.h"

namespace gb {

struct ScreenArea {
  int x = 0;
  int y = 0;
  int width = 0;
  int height = 0;
};

namespace {

[[noreturn]] void failToOpen(const char* problem) {
  const char* detail = nullptr;
  glfwGetError(&detail);
  throw std::runtime_error(
      fmt::format("{} ({}); 'greenbrot render green -o green.png' writes a picture without a window", problem,
                  detail != nullptr ? detail : "no reason given"));
}

// The framebuffer's pixels to each of the window's units. It is above 1 on a scaled Wayland desktop.
float densityOf(GLFWwindow* window) {
  int width = 1;
  int pixels = 1;
  glfwGetWindowSize(window, &width, nullptr);
  glfwGetFramebufferSize(window, &pixels, nullptr);
  return width > 0 && pixels > 0 ? static_cast<float>(pixels) / static_cast<float>(width) : 1;
}

// How much larger than usual the interface must be drawn, beyond what a denser framebuffer already does.
float interfaceScale(GLFWwindow* window) {
  float scale = 1;
  glfwGetWindowContentScale(window, &scale, nullptr);
  return std::max(1.0F, scale / densityOf(window));
}

std::span<GLFWmonitor*> screens() {
  int count = 0;
  GLFWmonitor** monitors = glfwGetMonitors(&count);
  return {monitors, static_cast<std::size_t>(count)};
}

Window& owner(GLFWwindow* window) { return *static_cast<Window*>(glfwGetWindowUserPointer(window)); }

void fitScreen(GLFWwindow* window) {
  GLFWmonitor* monitor = glfwGetPrimaryMonitor();
  if (monitor == nullptr) return;
  ScreenArea screen;
  ScreenArea own;
  glfwGetMonitorWorkarea(monitor, &screen.x, &screen.y, &screen.width, &screen.height);
  glfwGetWindowSize(window, &own.width, &own.height);
  if (screen.width > 0 && screen.height > 0)
    glfwSetWindowSize(window, std::min(own.width, screen.width), std::min(own.height, screen.height));
}

// Letters go by the keyboard's layout, not by their place on it.
std::string nameOfKey(int key, int modifiers) {
  const std::map<int, const char*> named{{GLFW_KEY_TAB, "Tab"},
                                         {GLFW_KEY_SPACE, "Space"},
                                         {GLFW_KEY_HOME, "Home"},
                                         {GLFW_KEY_ESCAPE, "Escape"},
                                         {GLFW_KEY_F1, "F1"},
                                         {GLFW_KEY_F5, "F5"},
                                         {GLFW_KEY_F11, "F11"},
                                         {GLFW_KEY_LEFT, "Left"},
                                         {GLFW_KEY_RIGHT, "Right"},
                                         {GLFW_KEY_UP, "Up"},
                                         {GLFW_KEY_DOWN, "Down"},
                                         {GLFW_KEY_DELETE, "Delete"},
                                         {GLFW_KEY_BACKSPACE, "Delete"},
                                         {GLFW_KEY_0, "0"},
                                         {GLFW_KEY_KP_0, "0"}};
  const char* letter = glfwGetKeyName(key, 0);
  std::string name = named.contains(key) ? named.at(key) : "";
  if (letter != nullptr && letter[0] >= 'a' && letter[0] <= 'z') {
    name = {static_cast<char>(letter[0] - 'a' + 'A')};
  } else if (letter != nullptr && (letter[0] == '+' || letter[0] == '=' || letter[0] == '-')) {
    name = letter[0] == '-' ? "Minus" : "Plus";
    // Many keyboards need it for the plus.
    modifiers &= ~GLFW_MOD_SHIFT;
  } else if (key >= GLFW_KEY_A && key <= GLFW_KEY_Z) {
    name = {static_cast<char>(key)};
  }
  const auto held = [&](int modifier, const char* prefix) {
    return (modifiers & modifier) != 0 ? prefix : "";
  };
  return fmt::format("{}{}{}{}", held(GLFW_MOD_CONTROL, "Ctrl+"), held(GLFW_MOD_ALT, "Alt+"),
                     held(GLFW_MOD_SHIFT, "Shift+"), name);
}

}  // namespace

struct Window::System {
  System() {
    if (glfwInit() == GLFW_FALSE) failToOpen("there is no display");
  }
  System& operator=(System&&) = delete;
  ~System() { glfwTerminate(); }

  GLFWwindow* window = nullptr;
  BriefKeys briefKeys;
  ScreenArea windowed;
  double frameStart = 0;
  int quietFrames = 0;
};

Window::Window() : system_(std::make_unique<System>()) {
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  // A projector must keep its picture while another program has the keyboard.
  glfwWindowHint(GLFW_AUTO_ICONIFY, GLFW_FALSE);
  for (const int major : {4, 3}) {
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, major);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
    if (system_->window == nullptr)
      system_->window = glfwCreateWindow(1280, 720, "greenbrot", nullptr, nullptr);
  }
  if (system_->window == nullptr) failToOpen("the display has no OpenGL 3.3");
  glfwMakeContextCurrent(system_->window);
  loadOpenGl(glfwGetProcAddress);
  glfwSwapInterval(1);
  isSoftware_ = isSoftwareRenderer(glText(GL_RENDERER));
  glfwSetWindowSizeLimits(system_->window, 640, 400, GLFW_DONT_CARE, GLFW_DONT_CARE);
  glfwSetWindowUserPointer(system_->window, this);
  // ImGui passes events on to a callback that is set before its own.
  glfwSetKeyCallback(system_->window,
                     [](GLFWwindow* window, int key, int /*scanCode*/, int action, int modifiers) {
                       const bool isArrow = key >= GLFW_KEY_RIGHT && key <= GLFW_KEY_UP;
                       if (action == GLFW_RELEASE || (action == GLFW_REPEAT && !isArrow) || key < 0) return;
                       owner(window).lastKey_ = {key, 0};
                       owner(window).keys_.push_back(nameOfKey(key, modifiers));
                       owner(window).system_->briefKeys.notePress(key, (modifiers & GLFW_MOD_CONTROL) != 0);
                     });
  glfwSetDropCallback(system_->window, [](GLFWwindow* window, int count, const char** paths) {
    owner(window).dropped_.assign(paths, paths + count);
  });
  fitScreen(system_->window);

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  ImGui_ImplGlfw_InitForOpenGL(system_->window, true);
  ImGui_ImplOpenGL3_Init("#version 330 core");
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

void Window::beginFrame(const std::function<void()>& steer) {
  // Without a display's beat to wait for, drawing would take the cores that tracing needs.
  const double shortestFrame = isSoftware_ ? 0.02 : 0.004;
  std::this_thread::sleep_for(
      std::chrono::duration<double>(system_->frameStart + shortestFrame - glfwGetTime()));
  // A tap takes frames to show: one for the press, one for the release, and two for a menu to find its size.
  constexpr int kFramesToSettle = 4;
  constexpr double kLullSeconds = 0.03;
  const double before = glfwGetTime();
  system_->quietFrames >= kFramesToSettle ? glfwWaitEvents() : glfwWaitEventsTimeout(kLullSeconds);
  system_->frameStart = glfwGetTime();
  system_->quietFrames =
      system_->quietFrames < kFramesToSettle && system_->frameStart - before >= kLullSeconds
          ? system_->quietFrames + 1
          : 0;
  // These change when the window moves to another screen.
  useTheme(interfaceScale(system_->window), densityOf(system_->window));
  ImGui_ImplGlfw_NewFrame();
  system_->briefKeys.hold(system_->window);
  if (steer) steer();
  beginDrawing();
  hasQueuedInput() ? wake() : static_cast<void>(++lastKey_.second);
}

void Window::endFrame() {
  endDrawing();
  glfwSwapBuffers(system_->window);
}

std::uintptr_t Window::nativeHandle() {
  // A GLFW for Wayland alone lacks it.
  const auto find = reinterpret_cast<std::uintptr_t (*)(GLFWwindow*)>(
      findLibraryFunction("libglfw.so.3", "glfwGetX11Window"));
  return find != nullptr ? find(glfwGetCurrentContext()) : 0;
}

void Window::wake() { glfwPostEmptyEvent(); }

std::string Window::pageAddress() {
  const char* chosen = std::getenv("GREENBROT_PAGE");
  return chosen != nullptr ? chosen : GB_PAGE_ADDRESS;
}

bool Window::takeCloseRequest() {
  const bool requested = glfwWindowShouldClose(system_->window) == GLFW_TRUE;
  glfwSetWindowShouldClose(system_->window, GLFW_FALSE);
  return requested;
}

bool Window::isMinimised() const { return glfwGetWindowAttrib(system_->window, GLFW_ICONIFIED) == GLFW_TRUE; }

std::vector<std::string> Window::screenNames() {
  std::vector<std::string> names;
  for (GLFWmonitor* monitor : screens()) {
    const GLFWvidmode* mode = glfwGetVideoMode(monitor);
    names.push_back(fmt::format("{} ({} × {})", glfwGetMonitorName(monitor),
                                mode != nullptr ? mode->width : 0, mode != nullptr ? mode->height : 0));
  }
  return names;
}

bool Window::isFullScreen() const { return glfwGetWindowMonitor(system_->window) != nullptr; }

void Window::leaveFullScreen() {
  if (isFullScreen())
    glfwSetWindowMonitor(system_->window, nullptr, system_->windowed.x, system_->windowed.y,
                         system_->windowed.width, system_->windowed.height, GLFW_DONT_CARE);
}

void Window::fillScreen(std::optional<std::size_t> screen) {
  if (!isFullScreen()) {
    glfwGetWindowPos(system_->window, &system_->windowed.x, &system_->windowed.y);
    glfwGetWindowSize(system_->window, &system_->windowed.width, &system_->windowed.height);
  }
  GLFWmonitor* chosen = glfwGetPrimaryMonitor();
  for (GLFWmonitor* monitor : screens()) {
    ScreenArea area;
    glfwGetMonitorWorkarea(monitor, &area.x, &area.y, &area.width, &area.height);
    const int x = system_->windowed.x + system_->windowed.width / 2 - area.x;
    const int y = system_->windowed.y + system_->windowed.height / 2 - area.y;
    if (x >= 0 && x < area.width && y >= 0 && y < area.height) chosen = monitor;
  }
  if (screen && *screen < screens().size()) chosen = screens()[*screen];
  if (const GLFWvidmode* mode = chosen != nullptr ? glfwGetVideoMode(chosen) : nullptr)
    glfwSetWindowMonitor(system_->window, chosen, 0, 0, mode->width, mode->height, mode->refreshRate);
}

void Window::setTitle(const std::string& title) {
  if (std::exchange(title_, title) != title) glfwSetWindowTitle(system_->window, title.c_str());
}

}  // namespace gb
