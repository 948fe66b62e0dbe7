#include "viewer/imgui_versions.h"

#include <imgui_impl_opengl3.h>
#include <imgui_internal.h>

#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>

#include "base/embedded.h"

#define GB_IMGUI_QUEUES_INPUT (IMGUI_VERSION_NUM >= 18700)
#define GB_IMGUI_SCALES_FONTS (IMGUI_VERSION_NUM >= 19200)

#if !GB_IMGUI_QUEUES_INPUT
#include <GLFW/glfw3.h>
#endif

namespace gb {
namespace {

void addFont(float pixels) {
  // Latin, Greek, superscripts and the signs that formulas are pasted with.
  static constexpr std::array<ImWchar, 11> kRanges{0x20,   0x17f,  0x391,  0x3c9,  0x2013, 0x2014,
                                                   0x2070, 0x207f, 0x2212, 0x2212, 0};
  static constexpr std::array<ImWchar, 3> kIcons{0xf000, 0xf1ff, 0};
  const auto add = [](std::string_view font, float size, const ImFontConfig& config, const ImWchar* ranges) {
    // ImGui frees the copy.
    void* copy = std::memcpy(ImGui::MemAlloc(font.size()), font.data(), font.size());
    ImGui::GetIO().Fonts->AddFontFromMemoryTTF(copy, static_cast<int>(font.size()), size, &config, ranges);
  };
  ImFontConfig config;
  add(embeddedFonts().front().bytes, pixels, config, kRanges.data());
  config.MergeMode = config.PixelSnapH = true;
  config.OversampleH = 1;
  add(embeddedFonts().back().bytes, std::round(0.87F * pixels), config, kIcons.data());
}

}  // namespace

#if GB_IMGUI_QUEUES_INPUT

bool isKeyPressed(ImGuiKey key, bool repeats) { return ImGui::IsKeyPressed(key, repeats); }

void putMouse(ImVec2 place, bool isDown) {
  ImGui::GetIO().AddMousePosEvent(place.x, place.y);
  ImGui::GetIO().AddMouseButtonEvent(ImGuiMouseButton_Left, isDown);
}

bool hasQueuedInput() { return !ImGui::GetCurrentContext()->InputEventsQueue.empty(); }

void BriefKeys::hold(GLFWwindow* /*window*/) { pressed_.clear(); }

#else

bool isKeyPressed(ImGuiKey key, bool repeats) {
  return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key), repeats);
}

void putMouse(ImVec2 place, bool isDown) {
  ImGui::GetIO().MousePos = place;
  ImGui::GetIO().MouseDown[ImGuiMouseButton_Left] = isDown;
}

bool hasQueuedInput() { return false; }

void BriefKeys::hold(GLFWwindow* window) {
  ImGuiIO& input = ImGui::GetIO();
  const auto isDown = [&](int key) { return glfwGetKey(window, key) == GLFW_PRESS; };
  input.KeyCtrl = isDown(GLFW_KEY_LEFT_CONTROL) || isDown(GLFW_KEY_RIGHT_CONTROL);
  for (const Press& press : held_) input.KeysDown[press.key] = isDown(press.key);
  held_ = std::exchange(pressed_, {});
  for (const Press& press : held_) {
    input.KeysDown[press.key] = true;
    input.KeyCtrl = input.KeyCtrl || press.withControl;
  }
}

#endif

#if GB_IMGUI_SCALES_FONTS

void useFont(float size, float /*density*/) {
  if (ImGui::GetIO().Fonts->Fonts.empty()) addFont(size);
}

#else

void useFont(float size, float density) {
  ImGuiIO& input = ImGui::GetIO();
  const float pixels = std::round(size * density);
  if (!input.Fonts->Fonts.empty() && input.Fonts->Fonts[0]->FontSize == pixels) return;
  const bool isOnTheGpu = input.Fonts->IsBuilt();
  input.Fonts->Clear();
  addFont(pixels);
  input.FontGlobalScale = size / pixels;
  if (!isOnTheGpu) return;
  ImGui_ImplOpenGL3_DestroyFontsTexture();
  ImGui_ImplOpenGL3_CreateFontsTexture();
}

#endif

bool closeMenus() {
  const ImVector<ImGuiPopupData>& open = ImGui::GetCurrentContext()->OpenPopupStack;
  int dialogs = open.Size;
  while (dialogs > 0 && open[dialogs - 1].Window != nullptr &&
         (open[dialogs - 1].Window->Flags & ImGuiWindowFlags_Modal) == 0)
    --dialogs;
  if (dialogs == open.Size) return false;
  ImGui::ClosePopupToLevel(dialogs, true);
  return true;
}

bool isOverScrollingWindow() {
  const ImGuiWindow* window = ImGui::GetCurrentContext()->HoveredWindow;
  return window != nullptr && window->ScrollMax.y > 0 &&
         (window->Flags & ImGuiWindowFlags_NoScrollWithMouse) == 0;
}

void scrollWindowUnderMouse(float distance) {
  if (ImGuiWindow* window = ImGui::GetCurrentContext()->HoveredWindow)
    ImGui::SetScrollY(window, window->Scroll.y + distance);
}

// It is a pointer in old releases, and a whole number in new ones.
ImTextureID textureIdOf(unsigned name) {
  return std::bit_cast<ImTextureID>(std::conditional_t < sizeof(ImTextureID) == 8, std::uint64_t,
                                    std::uint32_t > {name});
}

}  // namespace gb
