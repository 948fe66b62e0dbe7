#include "viewer/widgets/widgets.h"

#include <cmath>

#include "viewer/widgets/theme.h"

namespace gb {
namespace {

void showWrapped(const std::string& text, ImU32 color) {
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextWrapped("%s", text.c_str());
  ImGui::PopStyleColor();
}

}  // namespace

void plainLabel(const char* label) {
  const float left = ImGui::GetCursorPosX();
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(label);
  ImGui::SameLine(left + kLabelEms * ImGui::GetFontSize());
  ImGui::SetNextItemWidth(-1);
}

void drawHeading(const char* title) {
  ImGui::Spacing();
  ImGui::TextDisabled("%s", title);
  const ImVec2 end = ImGui::GetItemRectMax();
  const float y = std::round(end.y - 0.45F * ImGui::GetFontSize());
  ImGui::GetWindowDrawList()->AddRectFilled(
      {end.x + ImGui::GetStyle().ItemSpacing.x, y},
      {ImGui::GetCursorScreenPos().x + ImGui::GetContentRegionAvail().x, y + 1},
      ImGui::GetColorU32(ImGuiCol_Separator));
}

bool beginFolded(const char* title) {
  ImGui::Spacing();
  ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetColorU32(ImGuiCol_TextDisabled));
  const bool isOpen = named(title, ImGui::TreeNodeEx(title, ImGuiTreeNodeFlags_NoTreePushOnOpen |
                                                                ImGuiTreeNodeFlags_SpanAvailWidth));
  ImGui::PopStyleColor();
  return isOpen;
}

bool editText(std::string& text, int flags) {
  const auto resize = [](ImGuiInputTextCallbackData* data) {
    auto& grown = *static_cast<std::string*>(data->UserData);
    grown.resize(static_cast<std::size_t>(data->BufTextLen));
    data->Buf = grown.data();
    return 0;
  };
  return ImGui::InputText("##text", text.data(), text.size() + 1, flags | ImGuiInputTextFlags_CallbackResize,
                          resize, &text);
}

bool toggleButton(const std::string& label, bool on, std::string_view help, ImVec2 size) {
  ImGui::PushStyleColor(ImGuiCol_Button,
                        ImGui::GetStyleColorVec4(on ? ImGuiCol_ButtonActive : ImGuiCol_Button));
  ImGui::PushStyleColor(ImGuiCol_ButtonHovered, on ? ImGui::ColorConvertU32ToFloat4(kLitAccentColor)
                                                   : ImGui::GetStyleColorVec4(ImGuiCol_ButtonHovered));
  const bool clicked = ImGui::Button(label.c_str(), size);
  ImGui::PopStyleColor(2);
  nameControl(label.substr(label.rfind('#') + 1));
  showHelp(help);
  return clicked;
}

bool iconButton(std::string_view icon, std::string_view name, std::string_view help, bool on) {
  const float side = ImGui::GetFrameHeight();
  ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, ImGui::GetStyle().FramePadding.y});
  const bool clicked = toggleButton(icon::with(icon, "", name), on, {}, {side, side});
  ImGui::PopStyleVar();
  showHelp(help);
  return clicked;
}

void flowOn(float width) {
  ImGui::SameLine();
  if (ImGui::GetContentRegionAvail().x < width) ImGui::NewLine();
}

float widthOfButton(const std::string& label) {
  return ImGui::CalcTextSize(label.c_str(), nullptr, true).x + 2 * ImGui::GetStyle().FramePadding.x;
}

bool flowingButton(const std::string& label, std::string_view help, bool on) {
  flowOn(widthOfButton(label));
  return toggleButton(label, on, help);
}

bool textChoice(const std::string& text, bool selected, int flags) {
  const float start = ImGui::GetCursorPosX();
  ImGui::PushID(text.c_str());
  const bool clicked = named(text, ImGui::Selectable("##choice", selected, flags));
  ImGui::PopID();
  ImGui::SameLine(start);
  ImGui::TextUnformatted(text.c_str());
  return clicked;
}

void showHelp(std::string_view help) {
  if (help.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsAnyItemActive())
    return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(ImGui::GetFontSize() * 24);
  ImGui::TextUnformatted(help.data(), help.data() + help.size());
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

void showNote(const std::string& text) { showWrapped(text, ImGui::GetColorU32(ImGuiCol_TextDisabled)); }

void showError(const std::string& text) { showWrapped(text, kErrorColor); }

void showWarning(const std::string& text) { showWrapped(text, kWarningColor); }

}  // namespace gb
