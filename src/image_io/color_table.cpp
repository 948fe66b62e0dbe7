#include "image_io/color_table.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

constexpr std::size_t kAllColors = 1U << 24U;

std::uint32_t codeOf(std::span<const std::uint16_t> rgb) {
  return std::uint32_t{toEightBits(rgb[0])} << 16U | std::uint32_t{toEightBits(rgb[1])} << 8U |
         toEightBits(rgb[2]);
}

struct Use {
  std::uint32_t code;
  std::uint32_t pixels;

  [[nodiscard]] double level(unsigned axis) const { return code >> (16 - 8 * axis) & 0xffU; }
};

// Colours that share an entry, and the axis along which they differ most.
struct Cluster {
  explicit Cluster(std::span<Use> members) : uses(members) {
    for (unsigned candidate = 0; candidate < 3; ++candidate) {
      double pixels = 0;
      double sum = 0;
      for (const Use& use : uses) {
        pixels += use.pixels;
        sum += use.pixels * use.level(candidate);
      }
      mean.at(candidate) = sum / pixels;
      double squares = 0;
      for (const Use& use : uses) squares += use.pixels * std::pow(use.level(candidate) - sum / pixels, 2);
      if (squares > error) std::tie(error, axis) = std::pair(squares, candidate);
    }
  }

  std::span<Use> uses;
  std::array<double, 3> mean{};
  unsigned axis = 0;
  double error = 0;
};

std::vector<Use> usesIn(const Picture& picture) {
  PageArray<std::uint32_t> counts(kAllColors);
  std::vector<Use> uses;
  for (std::size_t sample = 0; sample < picture.samples().size(); sample += 3) {
    const std::uint32_t code = codeOf(picture.samples().subspan(sample, 3));
    if (counts.values()[code]++ == 0) uses.push_back({code, 0});
  }
  for (Use& use : uses) use.pixels = counts.values()[use.code];
  return uses;
}

}  // namespace

ColorTable::ColorTable(const Picture& picture) : indices_(kAllColors) {
  std::vector<Use> uses = usesIn(picture);
  std::vector<Cluster> clusters{Cluster(uses)};
  while (clusters.size() < kSize) {
    Cluster& worst = *std::ranges::max_element(clusters, {}, &Cluster::error);
    if (worst.error == 0) break;
    const auto upper = std::ranges::partition(
        worst.uses, [&](const Use& use) { return use.level(worst.axis) <= worst.mean.at(worst.axis); });
    worst = Cluster({worst.uses.begin(), upper.begin()});
    clusters.emplace_back(upper);
  }
  for (const Cluster& cluster : clusters) {
    for (const Use& use : cluster.uses)
      indices_.values()[use.code] = static_cast<std::uint8_t>(colors_.size());
    const auto level = [&](std::size_t axis) {
      return static_cast<std::uint8_t>(std::lround(cluster.mean.at(axis)));
    };
    colors_.push_back({level(0), level(1), level(2)});
  }
}

std::uint8_t ColorTable::indexOf(std::span<const std::uint16_t> rgb) const {
  return indices_.values()[codeOf(rgb)];
}

}  // namespace gb
