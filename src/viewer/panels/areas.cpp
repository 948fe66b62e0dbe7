#include "viewer/panels/areas.h"

#include <algorithm>
#include <cmath>

namespace gb {

Areas shareOut(ImVec2 whole, float em, WantedSizes wanted) {
  constexpr float kLeastPanel = 21;
  constexpr float kLeastTimeline = 10;
  // The menus and the main buttons.
  constexpr float kPanelsHeader = 5.6F;
  if (wanted.panelWidth == 0) return {.panel = {}, .picture = {{0, 0}, whole}, .timeline = {}, .status = {}};
  const float bar = std::round(7 * em / 3);
  const float height = whole.y - bar;
  const float timeline =
      wanted.timelineHeight == 0
          ? 0
          : std::round(std::min(std::max(wanted.timelineHeight, kLeastTimeline) * em, 0.7F * height));
  const Area status{{0, height}, {whole.x, bar}};
  if (whole.x < whole.y && whole.x < 2.6F * kLeastPanel * em) {
    const float panel = std::round(timeline > 0 ? kPanelsHeader * em : 0.52F * height);
    const float picture = std::max(1.0F, height - panel - timeline);
    return {{{0, picture + timeline}, {whole.x, panel}},
            {{0, 0}, {whole.x, picture}},
            {{0, picture}, {whole.x, timeline}},
            status,
            true};
  }
  const float panel = std::round(std::min(std::max(wanted.panelWidth, kLeastPanel) * em, 0.6F * whole.x));
  return {{{0, 0}, {panel, height}},
          {{panel, 0}, {whole.x - panel, height - timeline}},
          {{panel, height - timeline}, {whole.x - panel, timeline}},
          status};
}

}  // namespace gb
