// What window_desktop.cpp and window_web.cpp share.
#include "viewer/window.h"

#include <imgui_impl_opengl3.h>

#include <cmath>

#include "opengl/objects.h"
#include "viewer/widgets/theme.h"

namespace gb {

void Window::useTheme(float scale, float density) {
  if (std::exchange(scale_, textScale_ * scale) != textScale_ * scale) applyTheme(scale_, isSoftware_);
  useFont(std::round(15 * scale_), density);
  ImGui_ImplOpenGL3_NewFrame();
}

void Window::beginDrawing() {
  ImGui::NewFrame();
  // This is also the panels' background.
  const ImVec4 background = ImGui::GetStyleColorVec4(ImGuiCol_WindowBg);
  glClearColor(background.x, background.y, background.z, 1);
  glClear(GL_COLOR_BUFFER_BIT);
}

void Window::endDrawing() {
  ImGui::Render();
  ImGui_ImplOpenGL3_RenderDrawData(ImGui::GetDrawData());
}

std::vector<std::string> Window::takeKeys() { return std::exchange(keys_, {}); }
std::vector<std::string> Window::takeDroppedFiles() { return std::exchange(dropped_, {}); }

}  // namespace gb
