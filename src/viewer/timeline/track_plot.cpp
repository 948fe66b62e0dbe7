#include "viewer/timeline/track_plot.h"

#include <fmt/format.h>

#include <numbers>
#include <utility>

#include "animation/curve.h"
#include "scene/numbers.h"
#include "viewer/widgets/wording.h"

namespace gb {

void TrackPlot::update(const Track& track, const Animation& animation, const TimeAxis& axis,
                       bool holdsScale) {
  constexpr std::size_t kPoints = 400;
  const std::pair lap(animation.duration, animation.loop);
  if (std::exchange(isScaleHeld_, holdsScale) == holdsScale && track == track_ && lap == lap_ &&
      axis == axis_)
    return;
  track_ = track;
  lap_ = lap;
  axis_ = axis;
  isLogarithmic_ = track.target == "view.span";
  const bool isReal =
      std::ranges::all_of(track.keyframes, [](const Keyframe& keyframe) { return keyframe.value[1] == 0; });
  const std::size_t count = Slot(track.target).partCount();
  curves_.assign(count == 2 && isReal ? 1 : count, {});
  const TrackCurve curve(track, animation);
  for (std::size_t point = 0; point < kPoints; ++point) {
    const Parts value = curve.at(std::lerp(axis.start, axis.end, static_cast<double>(point) / (kPoints - 1)));
    for (std::size_t part = 0; part < parts(); ++part) curves_[part].push_back(heightOf(value.at(part)));
  }
  if (!holdsScale) fitScale();
}

// It holds all keyframes, so that it stays the same while the timeline scrolls.
void TrackPlot::fitScale() {
  std::vector<double> heights;
  for (const Keyframe& keyframe : track_.keyframes) {
    for (std::size_t part = 0; part < parts(); ++part) heights.push_back(heightOf(keyframe.value.at(part)));
  }
  const auto [least, greatest] = std::ranges::minmax(heights);
  const double room = least < greatest ? 0 : std::max(0.5, isLogarithmic_ ? 0 : std::abs(least) / 2);
  least_ = least - room;
  greatest_ = greatest + room;
}

float TrackPlot::shareOfHeight(double height) const {
  return static_cast<float>(std::clamp((height - least_) / (greatest_ - least_), -0.15, 1.15));
}

Decimal TrackPlot::raised(const Decimal& value, double share) const {
  const double step = roundStep((greatest_ - least_) / 100);
  const double rise = std::round(share * (greatest_ - least_) / step) * step;
  return isLogarithmic_ ? value.times(std::exp(std::clamp(rise, -600.0, 600.0)))
                        : value + parseDecimal(fmt::format("{:.6g}", rise));
}

std::string TrackPlot::describeEnd(bool isTop) const {
  const double height = isTop ? greatest_ : least_;
  if (isLogarithmic_ && height < -20) return fmt::format("1e{:.0f}", height / std::numbers::ln10);
  return describeNumber(isLogarithmic_ ? std::exp(height) : height, unitOf(Slot(track_.target).parameter()));
}

void TrackPlot::draw(float top, float bottom) const {
  constexpr std::array kOfLevels{IM_COL32(235, 110, 110, 255), IM_COL32(110, 210, 130, 255),
                                 IM_COL32(120, 160, 250, 255)};
  for (std::size_t part = parts(); part-- > 0;) {
    std::vector<ImVec2> line;
    for (const double height : curves_[part]) {
      const float along = static_cast<float>(line.size()) / static_cast<float>(curves_[part].size() - 1);
      line.emplace_back(std::lerp(axis_.left, axis_.right, along),
                        std::lerp(bottom, top, shareOfHeight(height)));
    }
    const ImU32 plain = part == 0 ? ImGui::GetColorU32(ImGuiCol_Text) : kOfLevels[2];
    ImGui::GetWindowDrawList()->AddPolyline(line.data(), static_cast<int>(line.size()),
                                            parts() == 3 ? kOfLevels.at(part) : plain, 0,
                                            ImGui::GetFontSize() / 12);
  }
}

}  // namespace gb
