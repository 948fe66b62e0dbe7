#include "viewer/widgets/theme.h"

#include <array>
#include <cmath>
#include <cstring>

#include "base/embedded.h"

namespace gb {
namespace {

void loadFont(float scale) {
  // Latin, Greek, superscripts and the signs that formulas are pasted with.
  static constexpr std::array<ImWchar, 11> kRanges{0x20,   0x17f,  0x391,  0x3c9,  0x2013, 0x2014,
                                                   0x2070, 0x207f, 0x2212, 0x2212, 0};
  const std::string_view font = embeddedFonts().front().bytes;
  // ImGui frees the copy.
  void* copy = std::memcpy(ImGui::MemAlloc(font.size()), font.data(), font.size());
  ImGui::GetIO().Fonts->AddFontFromMemoryTTF(copy, static_cast<int>(font.size()), std::round(15 * scale),
                                             nullptr, kRanges.data());
}

}  // namespace

void applyTheme(float scale, bool isSoftware) {
  loadFont(scale);
  ImGui::StyleColorsDark();
  ImGuiStyle& style = ImGui::GetStyle();
  style.WindowPadding = {12, 10};
  style.FramePadding = {7, 3};
  style.ItemSpacing = {6, 5};
  style.WindowBorderSize = 0;
  style.FrameRounding = style.GrabRounding = style.PopupRounding = style.ScrollbarRounding =
      isSoftware ? 0 : 3;
  style.ScrollbarSize = 10;
  style.GrabMinSize = 6;
  style.ScaleAllSizes(scale);

  const auto paint = [&](ImU32 color, std::initializer_list<ImGuiCol> parts) {
    for (const ImGuiCol part : parts) style.Colors[part] = ImGui::ColorConvertU32ToFloat4(color);
  };
  paint(IM_COL32(222, 226, 230, 255), {ImGuiCol_Text});
  paint(IM_COL32(140, 148, 158, 255), {ImGuiCol_TextDisabled});
  paint(IM_COL32(22, 24, 28, 255), {ImGuiCol_WindowBg, ImGuiCol_ScrollbarBg});
  paint(IM_COL32(31, 34, 40, 255),
        {ImGuiCol_PopupBg, ImGuiCol_Header, ImGuiCol_MenuBarBg, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive});
  paint(IM_COL32(43, 47, 55, 255), {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Separator});
  paint(IM_COL32(57, 63, 73, 255),
        {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered});
  paint(IM_COL32(46, 128, 98, 255), {ImGuiCol_SliderGrab, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive,
                                     ImGuiCol_TextSelectedBg, ImGuiCol_PlotHistogram});
  paint(IM_COL32(72, 190, 145, 255), {ImGuiCol_SliderGrabActive, ImGuiCol_CheckMark});
  paint(IM_COL32(0, 0, 0, 120), {ImGuiCol_ModalWindowDimBg});
}

}  // namespace gb
