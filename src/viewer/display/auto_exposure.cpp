#include "viewer/display/auto_exposure.h"

#include <algorithm>
#include <cmath>

#include "viewer/display/easing.h"
#include "viewer/display/light_meter.h"

namespace gb {
namespace {

// A logarithm.
constexpr double kUnnoticedChange = 0.02;

// A frame may come out this many times darker or brighter than the finished picture.
constexpr double kLeeway = 1.3;
// Under its own levels, which noise raises, it may be darker still.
constexpr double kDarkeningLeeway = 1.6;
// Or far brighter: large pixels flatten the peaks that set white, and log-counts takes its black from
// the darkest pixel, which noise leaves empty.
constexpr double kBrighteningLeeway = 3;

// What the finished picture will have. The anchor's levels are the steadier guide, but only the frame's own
// can tell that the levels have truly moved.
double likelyBrightness(const Frame& frame, Curve curve, double anchored, double own, double underAnchor) {
  const bool mayBeBrighter = frame.isPreview() || curve == Curve::kLogCounts;
  const auto nearestToAnchor = [&](double seen, double brightening) {
    return std::clamp(anchored, mayBeBrighter ? seen / brightening : seen, seen * kLeeway);
  };
  const double held =
      std::min(nearestToAnchor(underAnchor, kLeeway), std::max(anchored, own * kDarkeningLeeway));
  return std::lerp(std::max(held, nearestToAnchor(own, kBrighteningLeeway)), own, frame.maturity);
}

// It does not hang on single pixels.
bool hasSteadyWhite(const Scene& look) {
  constexpr double kHighestSteadyWhite = 99.99;
  return look.tone.curve != Curve::kLogCounts && look.tone.white <= kHighestSteadyWhite;
}

// A filtered preview has about the finished picture's levels, unless it is coarse.
bool hasTrueLevels(const Frame& frame, const Scene& look) {
  constexpr std::size_t kEnoughPixels = 40'000;
  return frame.isPreview() && frame.isFiltered && frame.scene.image.pixels() >= kEnoughPixels &&
         hasSteadyWhite(look);
}

}  // namespace

Exposure exposureAfter(Exposure before, const Frame& frame, const Scene& look, double seconds) {
  auto& [lifts, isEasing, anchorFrame, shown] = before;
  if (anchorFrame.levels.empty() || anchorFrame.scene.title != frame.scene.title ||
      anchorFrame.scene.mode != frame.scene.mode) {
    anchorFrame = frame.withoutPixels();
    shown.clear();
  }
  const bool isTrue = hasTrueLevels(frame, look);
  if (isTrue) anchorFrame = frame.withoutPixels();
  shown.resize(frame.levels.size());
  const LightMeter anchor(anchorFrame, look);
  const LightMeter meter(frame, look);
  lifts.resize(shown.size());
  for (std::size_t channel = 0; channel < lifts.size(); ++channel)
    lifts[channel] = static_cast<float>(meter.ownLift(channel));
  std::vector<double> shownOverOwn(shown.size());
  bool standsAlone = !frame.isPreview();
  isEasing = false;
  for (std::size_t channel = 0; channel < std::min(shown.size(), anchorFrame.levels.size()); ++channel) {
    const double anchored = anchor.brightness(channel);
    const double own = meter.brightness(channel);
    // Any other preview is no guide. It is an anchor only so that there is something to ease from. Nor does
    // any preview know better than a filtered picture of full size.
    const bool outdoesPreviews = frame.isFiltered && !frame.isPreview() && hasSteadyWhite(look);
    const double likely =
        isTrue || (anchorFrame.isPreview() && (outdoesPreviews || !hasTrueLevels(anchorFrame, look)))
            ? own
            : likelyBrightness(frame, look.tone.curve, anchored, own, meter.brightnessUnder(anchor, channel));
    standsAlone = standsAlone && likely == own;
    if (anchored == 0 || likely == 0) continue;
    const bool hasArrived = ease(shown[channel], std::log(likely / anchored), kUnnoticedChange, seconds);
    isEasing = isEasing || !hasArrived;
    if (hasArrived && likely == own) continue;
    const double brightness = anchored * std::exp(shown[channel]);
    lifts[channel] = static_cast<float>(meter.liftFor(channel, brightness));
    shownOverOwn[channel] = std::log(brightness / own);
  }
  if (standsAlone) {
    anchorFrame = frame.withoutPixels();
    shown = shownOverOwn;
  }
  return before;
}

}  // namespace gb
