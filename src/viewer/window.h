// The GLFW window, its OpenGL context and Dear ImGui.
#pragma once

#include <cstdint>
#include <vector>

struct GLFWwindow;

namespace gb {

enum class Shortcut : std::uint8_t { kSave, kQuit, kTogglePanels };

class Window {
 public:
  // Throws std::runtime_error if there is no display or no OpenGL 4.3.
  Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  // Sleeps until there is something to draw. Returns false once the window is closed.
  bool beginFrame();
  void endFrame();
  // From any thread.
  static void wake();

  // Those typed since the last call.
  std::vector<Shortcut> takeShortcuts();
  void close();

 private:
  struct Glfw {
    Glfw();
    Glfw(const Glfw&) = delete;
    Glfw& operator=(const Glfw&) = delete;
    ~Glfw();
  };

  static void onKey(GLFWwindow* window, int key, int scanCode, int action, int modifiers);

  Glfw glfw_;
  GLFWwindow* window_ = nullptr;
  std::vector<Shortcut> shortcuts_;
  bool isSettled_ = false;
};

}  // namespace gb
