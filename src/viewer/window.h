// The GLFW window, its OpenGL context and Dear ImGui.
#pragma once

#include <functional>
#include <string>
#include <vector>

struct GLFWwindow;

namespace gb {

class Window {
 public:
  // Throws std::runtime_error if there is no display or no OpenGL 4.3.
  Window();
  Window(const Window&) = delete;
  Window& operator=(const Window&) = delete;
  ~Window();

  // Sleeps until there is something to draw. `steer`, if given, may overwrite ImGui's input.
  void beginFrame(const std::function<void()>& steer = {});
  void endFrame();
  // Asks for another frame. From any thread.
  static void wake();

  // These give what has come since the last call. Keys are named like "Ctrl+Shift+S", "F1" and "Tab".
  std::vector<std::string> takeKeys();
  std::vector<std::string> takeDroppedFiles();
  bool takeCloseRequest();

  [[nodiscard]] bool isMinimised() const;
  [[nodiscard]] bool isSoftware() const { return isSoftware_; }
  void toggleFullScreen();
  void setTitle(const std::string& title);

 private:
  struct Glfw {
    Glfw();
    Glfw(const Glfw&) = delete;
    Glfw& operator=(const Glfw&) = delete;
    ~Glfw();
  };

  struct Bounds {
    int x = 0;
    int y = 0;
    int width = 0;
    int height = 0;
  };

  struct Press {
    int key;
    bool withControl;
  };

  static Window& owner(GLFWwindow* window);
  void fitScreen();
  void holdBriefKeys();

  Glfw glfw_;
  GLFWwindow* window_ = nullptr;
  std::vector<std::string> keys_;
  // Since the last frame, and in it.
  std::vector<Press> pressed_;
  std::vector<Press> held_;
  std::vector<std::string> dropped_;
  std::string title_;
  Bounds windowed_;
  double frameStart_ = 0;
  bool isSoftware_ = false;
  int quietFrames_ = 0;
};

}  // namespace gb
