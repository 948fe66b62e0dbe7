#include "viewer/widgets/theme.h"

namespace gb {

void applyTheme(float scale, bool isSoftware) {
  ImGuiStyle& style = ImGui::GetStyle();
  style = {};
  ImGui::StyleColorsDark();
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
  paint(IM_COL32(22, 24, 28, 255), {ImGuiCol_WindowBg, ImGuiCol_ScrollbarBg, ImGuiCol_MenuBarBg});
  paint(IM_COL32(31, 34, 40, 255),
        {ImGuiCol_PopupBg, ImGuiCol_Header, ImGuiCol_TitleBg, ImGuiCol_TitleBgActive});
  paint(IM_COL32(43, 47, 55, 255), {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Separator});
  paint(IM_COL32(57, 63, 73, 255),
        {ImGuiCol_FrameBgHovered, ImGuiCol_FrameBgActive, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered});
  paint(IM_COL32(46, 128, 98, 255),
        {ImGuiCol_ButtonActive, ImGuiCol_HeaderActive, ImGuiCol_TextSelectedBg, ImGuiCol_PlotHistogram});
  paint(IM_COL32(42, 88, 76, 255), {ImGuiCol_SliderGrab});
  paint(IM_COL32(72, 190, 145, 255), {ImGuiCol_SliderGrabActive, ImGuiCol_CheckMark});
  paint(IM_COL32_BLACK_TRANS, {ImGuiCol_ModalWindowDimBg});
}

}  // namespace gb
