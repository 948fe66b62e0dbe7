// The window, its OpenGL context and Dear ImGui: from GLFW on a desktop, and the page's canvas in a browser.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "viewer/imgui_versions.h"

namespace gb {

class Window {
 public:
  // Throws std::runtime_error if there is no display or no OpenGL 3.3.
  Window();
  Window& operator=(Window&&) = delete;
  ~Window();

  // On a desktop, it sleeps until there is something to draw. `steer`, if given, may overwrite ImGui's input.
  void beginFrame(const std::function<void()>& steer = {});
  void endFrame();
  // Asks for another frame. From any thread.
  static void wake();
  // The window system's number for it, or 0. For the thread that draws.
  static std::uintptr_t nativeHandle();

  // These give what has come since the last call. Keys are named like "Ctrl+Shift+S", "F1" and "Tab".
  std::vector<std::string> takeKeys();
  std::vector<std::string> takeDroppedFiles();
  bool takeCloseRequest();

  // Of greenbrot's page, for links.
  static std::string pageAddress();

  // The system's number for the last key that was pressed, and the frames that have begun since.
  [[nodiscard]] std::pair<int, int> lastKey() const { return lastKey_; }

  [[nodiscard]] bool isMinimised() const;
  [[nodiscard]] bool isSoftware() const { return isSoftware_; }
  [[nodiscard]] static std::vector<std::string> screenNames();
  // With no screen named, it takes the one that holds the window's middle.
  void fillScreen(std::optional<std::size_t> screen = {});
  void leaveFullScreen();
  [[nodiscard]] bool isFullScreen() const;
  // From the next frame on. 1 is the desktop's usual size.
  void setTextScale(float scale) { textScale_ = scale; }
  void setTitle(const std::string& title);

 private:
  struct System;

  // `scale` is the system's magnification of the interface, and `density` is its pixels per ImGui unit.
  void useTheme(float scale, float density);
  static void beginDrawing();
  static void endDrawing();

  std::unique_ptr<System> system_;
  std::vector<std::string> keys_;
  std::vector<std::string> dropped_;
  std::string title_;
  float textScale_ = 1;
  // What the theme was made for.
  float scale_ = 0;
  bool isSoftware_ = false;
  std::pair<int, int> lastKey_{};
};

}  // namespace gb
