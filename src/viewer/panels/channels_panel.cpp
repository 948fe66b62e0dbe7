#include <fmt/format.h>
#include <imgui.h>

#include "kernels/picture/tone.h"
#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

void drawOwnCoefficients(Editor& editor, std::size_t channel) {
  Scene& scene = editor.draft;
  const Parameter& parameter = parameterAt("channel.coefficients");
  Coefficients& own = scene.channels[channel].coefficients;
  for (auto [name, value] : channelCoefficients(scene, channel)) {
    const bool isShared = scene.coefficients.contains(name);
    ImGui::PushID(name.c_str());
    const std::string help =
        fmt::format("{}\nRight-click here to follow the scene's value again.", parameter.help);
    if (rowLabel(editor, own.contains(name) ? name + " (own)" : name, help,
                 {parameter.keyFor(channel) + "." + name}) &&
        isShared)
      own.erase(name);
    if (editComplex(value, parameter.range, scene.view)) own[name] = value;
    ImGui::PopID();
  }
}

// Returns true if the channel is to be removed.
bool drawChannel(Editor& editor, std::size_t channel) {
  const float em = ImGui::GetFontSize();
  const bool open = ImGui::TreeNodeEx("channel", ImGuiTreeNodeFlags_NoTreePushOnOpen, "Channel %zu", channel);
  showHelp("Click for its band, colour and own coefficients.");
  ImGui::SameLine(kLabelEms * em);
  const Color color = channelColor(editor.draft, channel);
  const ImVec2 start = ImGui::GetCursorScreenPos();
  ImGui::GetWindowDrawList()->AddRectFilled({start.x, start.y + 0.2F * em},
                                            {start.x + 6 * em, start.y + 0.8F * em},
                                            IM_COL32(color.red, color.green, color.blue, 255), 2);
  // A palette takes the channels' mean, in which their gains have no say.
  ImGui::BeginDisabled(!editor.draft.tone.palette.colors.empty());
  ImGui::SameLine((kLabelEms + 7) * em);
  if (toggleButton(fmt::format("Mute###channel.{}/Mute", channel).c_str(), editor.muted[channel],
                   "Hide this channel. Needs the palette to be 'none'."))
    editor.muted.flip(channel);
  ImGui::SameLine();
  if (toggleButton(fmt::format("Solo###channel.{}/Solo", channel).c_str(), editor.soloed[channel],
                   "Hide the others. Needs the palette to be 'none'."))
    editor.soloed.flip(channel);
  ImGui::EndDisabled();
  editParameter(editor, "channel.max_iterations", channel);
  const Channel& limits = editor.draft.channels[channel];
  const bool hasBand = editor.draft.mode == Mode::kBuddhabrot;
  if (hasBand && (open || limits.minIterations > 1)) editParameter(editor, "channel.min_iterations", channel);
  if (!open) return false;
  for (const char* path : {"channel.color", "channel.gain"}) editParameter(editor, path, channel);
  const bool countsLogs = editor.draft.tone.curve == Curve::kLogCounts;
  if (countsLogs) editParameter(editor, "channel.counts_black", channel);
  editParameter(editor, countsLogs ? "channel.counts_white" : "channel.white_level", channel);
  drawOwnCoefficients(editor, channel);
  return editor.draft.channels.size() > 1 && button("Remove this channel");
}

void drawSpectrum(Editor& editor) {
  for (const char* path :
       {"spectrum.range", "spectrum.palette", "spectrum.balance", "channel.max_iterations"})
    editParameter(editor, path);
  if (editor.draft.mode == Mode::kBuddhabrot) editParameter(editor, "channel.min_iterations");
}

// Default colours depend on the number of channels, and must not change under the user.
void pinColors(Scene& scene) {
  for (std::size_t channel = 0; channel < scene.channels.size(); ++channel)
    scene.channels[channel].color = channelColor(scene, channel);
}

}  // namespace

void drawChannelsPanel(Editor& editor) {
  if (!beginSection("Channels", true)) return;
  editParameter(editor, "spectrum.by");
  if (hasSpectrum(editor.draft)) return drawSpectrum(editor);
  std::vector<Channel>& channels = editor.draft.channels;
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    ImGui::PushID(static_cast<int>(channel));
    if (drawChannel(editor, channel)) {
      pinColors(editor.draft);
      editor.removeChannel(channel);
    }
    ImGui::PopID();
  }
  if (channels.size() < kMaxChannels && button("Add a channel")) {
    pinColors(editor.draft);
    channels.push_back({.coefficients = channels.back().coefficients});
  }
}

}  // namespace gb
