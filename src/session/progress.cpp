#include "session/progress.h"

#include <fmt/format.h>

#include "scene/numbers.h"

namespace gb {

std::string describeProgress(const Progress& progress) {
  if (progress.referenceShare < 1)
    return fmt::format("reference orbit {:.0f}%", 100 * progress.referenceShare);
  std::string text = describeCount(static_cast<double>(progress.samples)) + " samples";
  if (progress.seconds > 0)
    text += fmt::format(
        ", {}/s",
        describeCount(static_cast<double>(progress.samples - progress.earlierSamples) / progress.seconds));
  if (progress.noise) {
    const double percent = 100 * *progress.noise;
    text += percent < 100 ? fmt::format(", noise {:.3g}%", percent) : fmt::format(", noise {:.0f}%", percent);
  }
  return text;
}

}  // namespace gb
