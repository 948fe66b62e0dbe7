#include <fmt/format.h>
#include <imgui.h>

#include "kernels/picture/tone.h"
#include "viewer/panels/panels.h"

namespace gb {
namespace {

void drawOwnCoefficients(Editor& editor, std::size_t channel) {
  Scene& scene = editor.draft;
  const Parameter& parameter = parameterAt("channel.coefficients");
  Coefficients& own = scene.channels[channel].coefficients;
  for (auto [name, value] : channelCoefficients(scene, channel)) {
    const bool isShared = scene.coefficients.contains(name);
    const std::string help =
        fmt::format("{}\nRight-click here to follow the scene's value again.", parameter.help);
    const Complex before = value;
    if (editCoefficient(editor, own.contains(name) ? name + " (own)" : name, help,
                        parameter.keyFor(channel) + "." + name, value) &&
        isShared)
      own.erase(name);
    if (value != before) own[name] = value;
  }
}

void editInRow(Editor& editor, const char* path, std::size_t channel, float width) {
  const Parameter& parameter = parameterAt(path);
  ImGui::SetNextItemWidth(width);
  editValue(editor, path, channel);
  showHelp(fmt::format("{}\n\n{}", parameter.help, parameter.keyFor(channel)));
  ImGui::SameLine();
}

// Ends a channel's row with a button, and returns whether that has opened the rows below it.
bool offerMore(std::size_t channel, std::string_view help) {
  const std::string name = fmt::format("channel.{}/More", channel);
  ImGuiStorage& storage = *ImGui::GetStateStorage();
  const ImGuiID id = ImGui::GetID(name.c_str());
  if (iconButton(icon::kMore, name, help, storage.GetBool(id))) storage.SetBool(id, !storage.GetBool(id));
  return storage.GetBool(id);
}

float swatchWidth() { return 3.2F * ImGui::GetFontSize(); }
// Of each of that many controls, in the rest of a row that ends in that many square buttons.
float widthInRow(float controls, float buttons) {
  const float gap = ImGui::GetStyle().ItemSpacing.x;
  return (ImGui::GetContentRegionAvail().x + gap - buttons * (ImGui::GetFrameHeight() + gap)) / controls -
         gap;
}

// The keyframe buttons are in the rows that open. Returns true if the channel is to be removed.
bool drawLimitsRow(Editor& editor, std::size_t channel) {
  const bool hasBand = editor.draft.mode == Mode::kBuddhabrot;
  editInRow(editor, "channel.color", channel, swatchWidth());
  const float width = widthInRow(hasBand ? 2 : 1, 1);
  if (hasBand) editInRow(editor, "channel.min_iterations", channel, width);
  editInRow(editor, "channel.max_iterations", channel, width);
  const bool isOpen = offerMore(channel, "Keyframes for its limits, and coefficients of its own.");
  if (!isOpen) {
    for (const char* path : {"channel.min_iterations", "channel.max_iterations"})
      showErrorOf(editor, parameterAt(path).keyFor(channel));
    return false;
  }
  ImGui::PushID("more");
  if (hasBand) editParameter(editor, "channel.min_iterations", channel);
  editParameter(editor, "channel.max_iterations", channel);
  drawOwnCoefficients(editor, channel);
  const bool isRemoved =
      editor.draft.channels.size() > 1 &&
      toggleButton(fmt::format("Remove this channel###channel.{}/Remove", channel), false, {});
  ImGui::Spacing();
  ImGui::PopID();
  return isRemoved;
}

void drawColorRow(Editor& editor, std::size_t channel) {
  // A palette takes the channels' mean, in which their colours and gains have no say.
  ImGui::BeginDisabled(!editor.draft.tone.palette.colors.empty());
  editInRow(editor, "channel.color", channel, swatchWidth());
  editInRow(editor, "channel.gain", channel, widthInRow(1, 3));
  if (iconButton(editor.muted[channel] ? icon::kHidden : icon::kShown,
                 fmt::format("channel.{}/Mute", channel), "Hide this channel.", editor.muted[channel]))
    editor.muted.flip(channel);
  ImGui::SameLine();
  if (iconButton(icon::kSolo, fmt::format("channel.{}/Solo", channel), "Hide the others.",
                 editor.soloed[channel]))
    editor.soloed.flip(channel);
  ImGui::EndDisabled();
  ImGui::SameLine();
  if (!offerMore(channel, "Keyframes for its colour and strength, and a fixed white.")) return;
  ImGui::PushID("more");
  for (const char* path : {"channel.color", "channel.gain"}) editParameter(editor, path, channel);
  const bool countsLogs = editor.draft.tone.curve == Curve::kLogCounts;
  if (countsLogs) editParameter(editor, "channel.counts_black", channel);
  editParameter(editor, countsLogs ? "channel.counts_white" : "channel.white_level", channel);
  ImGui::Spacing();
  ImGui::PopID();
}

// Default colours depend on the number of channels, and must not change under the user.
void pinColors(Scene& scene) {
  for (std::size_t channel = 0; channel < scene.channels.size(); ++channel)
    scene.channels[channel].color = channelColor(scene, channel);
}

}  // namespace

void drawChannelLimits(Editor& editor) {
  const bool hasBand = editor.draft.mode == Mode::kBuddhabrot;
  if (hasSpectrum(editor.draft)) {
    drawHeading("Iterations");
    if (hasBand) editParameter(editor, "channel.min_iterations");
    editParameter(editor, "channel.max_iterations");
    return;
  }
  drawHeading(hasBand ? "Channels: colour, least and most iterations" : "Channels: colour and iterations");
  std::vector<Channel>& channels = editor.draft.channels;
  for (std::size_t channel = 0; channel < channels.size(); ++channel) {
    if (!drawLimitsRow(editor, channel)) continue;
    pinColors(editor.draft);
    editor.removeChannel(channel);
  }
  if (channels.size() < kMaxChannels &&
      toggleButton(icon::with(icon::kPlus, "Add a channel"), false, "Other orbits, in another colour.")) {
    pinColors(editor.draft);
    channels.push_back({.coefficients = channels.back().coefficients});
  }
}

void drawChannelColors(Editor& editor) {
  editParameter(editor, "spectrum.by");
  if (hasSpectrum(editor.draft)) {
    editParameters(editor, {"spectrum.palette", "spectrum.range", "spectrum.balance"});
    return;
  }
  for (std::size_t channel = 0; channel < editor.draft.channels.size(); ++channel)
    drawColorRow(editor, channel);
  editParameter(editor, "tone.palette");
}

}  // namespace gb
