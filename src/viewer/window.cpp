#include "viewer/window.h"

#include <GLFW/glfw3.h>
#include <fmt/format.h>
#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_opengl3.h>

#include <algorithm>
#include <stdexcept>
#include <utility>

#include "opengl/compute.h"
#include "viewer/theme.h"

namespace gb {
namespace {

[[noreturn]] void failToOpen(const char* problem) {
  const char* detail = nullptr;
  glfwGetError(&detail);
  throw std::runtime_error(fmt::format("{} ({}); 'greenbrot render green -o green.png' writes a picture without a window", problem,
                                       detail != nullptr ? detail : "no reason given"));
}

// How much larger than usual the interface must be drawn, beyond what a denser framebuffer already does.
float interfaceScale(GLFWwindow* window) {
  float scale = 1;
  int width = 1;
  int pixels = 1;
  glfwGetWindowContentScale(window, &scale, nullptr);
  glfwGetWindowSize(window, &width, nullptr);
  glfwGetFramebufferSize(window, &pixels, nullptr);
  return std::max(1.0F, scale * static_cast<float>(width) / static_cast<float>(std::max(pixels, 1)));
}

}  // namespace

Window::Glfw::Glfw() {
  if (glfwInit() == GLFW_FALSE) failToOpen("there is no display");
}

Window::Glfw::~Glfw() { glfwTerminate(); }

Window::Window() {
  glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
  glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
  glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
  glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
  glfwWindowHint(GLFW_DEPTH_BITS, 0);
  glfwWindowHint(GLFW_STENCIL_BITS, 0);
  window_ = glfwCreateWindow(1280, 720, "greenbrot", nullptr, nullptr);
  if (window_ == nullptr) failToOpen("the display has no OpenGL 4.3");
  glfwMakeContextCurrent(window_);
  if (!loadOpenGl(glfwGetProcAddress)) failToOpen("the display has no OpenGL 4.3");
  glfwSwapInterval(1);
  glfwSetWindowSizeLimits(window_, 640, 400, GLFW_DONT_CARE, GLFW_DONT_CARE);
  glfwSetWindowUserPointer(window_, this);
  // ImGui passes events on to a callback that is set before its own.
  glfwSetKeyCallback(window_, onKey);

  ImGui::CreateContext();
  ImGui::GetIO().IniFilename = nullptr;
  applyTheme(interfaceScale(window_));
  ImGui_ImplGlfw_InitForOpenGL(window_, true);
  ImGui_ImplOpenGL3_Init("#version 430 core");
}

Window::~Window() {
  ImGui_ImplOpenGL3_Shutdown();
  ImGui_ImplGlfw_Shutdown();
  ImGui::DestroyContext();
}

void Window::onKey(GLFWwindow* window, int key, int /*scanCode*/, int action, int modifiers) {
  if (action != GLFW_PRESS) return;
  std::vector<Shortcut>& typed = static_cast<Window*>(glfwGetWindowUserPointer(window))->shortcuts_;
  const bool control = (modifiers & GLFW_MOD_CONTROL) != 0;
  if (control && key == GLFW_KEY_S) typed.push_back(Shortcut::kSave);
  if (control && key == GLFW_KEY_Q) typed.push_back(Shortcut::kQuit);
  if (key == GLFW_KEY_TAB && modifiers == 0 && !ImGui::GetIO().WantTextInput) typed.push_back(Shortcut::kTogglePanels);
}

bool Window::beginFrame() {
  // ImGui shows some effects of an event only in the frame after it, so a short lull is drawn once too.
  constexpr double kLullSeconds = 0.03;
  const double before = glfwGetTime();
  isSettled_ ? glfwWaitEvents() : glfwWaitEventsTimeout(kLullSeconds);
  isSettled_ = !isSettled_ && glfwGetTime() - before >= kLullSeconds;
  if (glfwWindowShouldClose(window_) == GLFW_TRUE) return false;
  ImGui_ImplOpenGL3_NewFrame();
  ImGui_ImplGlfw_NewFrame();
  ImGui::NewFrame();
  return true;
}

void Window::endFrame() {
  ImGui::Render();
  glClearColor(0, 0, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
  glfwSwapBuffers(window_);
}

void Window::wake() { glfwPostEmptyEvent(); }

std::vector<Shortcut> Window::takeShortcuts() { return std::exchange(shortcuts_, {}); }

void Window::close() { glfwSetWindowShouldClose(window_, GLFW_TRUE); }

}  // namespace gb
