#include "viewer/white_follower.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "film/tone.h"

namespace gb {
namespace {

constexpr double kEaseSeconds = 0.12;
// These are logarithms of ratios.
constexpr double kCloseEnough = 0.01;
constexpr double kBandMargin = std::numbers::ln2;
constexpr double kLeastOffset = -3.5;
constexpr double kGreatestOffset = 1.5;

bool isAnotherPicture(const Scene& a, const Scene& b) {
  return a.title != b.title || a.mode != b.mode || a.orbit.formula != b.orbit.formula ||
         a.channels.size() != b.channels.size();
}

}  // namespace

void WhiteFollower::apply(const Frame& frame, double seconds, Scene& look) {
  if (isAnotherPicture(std::exchange(last_, frame.scene), frame.scene)) channels_.clear();
  channels_.resize(frame.levels.size());
  const bool isPreview = frame.maturity == 0;
  const bool isOfAnotherKind = std::exchange(wasPreview_, isPreview) != isPreview;
  isEasing_ = false;
  for (std::size_t channel = 0; channel < channels_.size(); ++channel) {
    const double white = whiteDensity(look, channel, frame.levels[channel]);
    std::optional<Held>& slot = channels_[channel];
    if (white == 0 || look.channels[channel].whiteLevel != 0) {
      slot.reset();
      continue;
    }
    const double own = std::log(white) - 2 * std::log(pixelSize(look));
    Held& held = slot ? *slot : slot.emplace(Held{.level = own});
    if (isOfAnotherKind) held.offset = std::clamp(held.level - own, kLeastOffset, kGreatestOffset);
    const double doubt = 1 - frame.maturity;
    const double gap = std::clamp(held.level, own + doubt * (std::min(0.0, held.offset) - kBandMargin),
                                  own + doubt * (std::max(0.0, held.offset) + kBandMargin)) -
                       held.level;
    const bool eases = std::abs(gap) > kCloseEnough;
    held.level += eases ? -std::expm1(-seconds / kEaseSeconds) * gap : gap;
    if (eases || doubt > 0) look.channels[channel].whiteLevel = std::exp(held.level);
    isEasing_ = isEasing_ || eases;
  }
}

}  // namespace gb
