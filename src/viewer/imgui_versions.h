// All that differs between the releases of Dear ImGui, from 1.86 to 1.92.
#pragma once

#include <imgui.h>

#include <vector>

struct GLFWwindow;

namespace gb {

bool isKeyPressed(ImGuiKey key, bool repeats = true);

// For a script, between the back end's new frame and ImGui's own.
void putMouse(ImVec2 place, bool isDown);

// Whether events still wait for a frame of their own.
bool hasQueuedInput();

// Closes the menus, lists and pickers that are open, but no dialog. Returns whether there were any.
bool closeMenus();

// For a finger: whether the window under the mouse can scroll, and scrolling it by that many units.
bool isOverScrollingWindow();
void scrollWindowUnderMouse(float distance);

ImTextureID textureIdOf(unsigned name);

// Lays the text out at `size`, and draws it with `density` pixels to each unit. Between frames.
void useFont(float size, float density);

// Old releases look at the keys once a frame, and would miss one that went down and up again in between.
class BriefKeys {
 public:
  void notePress(int key, bool withControl) { pressed_.push_back({key, withControl}); }
  // Between the back end's new frame and ImGui's own.
  void hold(GLFWwindow* window);

 private:
  struct Press {
    int key;
    bool withControl;
  };

  // Since the last frame, and in it.
  std::vector<Press> pressed_;
  std::vector<Press> held_;
};

}  // namespace gb
