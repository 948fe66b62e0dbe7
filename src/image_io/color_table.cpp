#include "image_io/color_table.h"

#include <algorithm>
#include <cmath>
#include <numeric>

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
      indices_.values()[use.code] = static_cast<std::uint16_t>(colors_.size() + 1);
    const auto level = [&](std::size_t axis) {
      return static_cast<std::uint8_t>(std::lround(cluster.mean.at(axis)));
    };
    colors_.push_back({level(0), level(1), level(2)});
  }
}

std::uint8_t ColorTable::nearestTo(std::uint32_t code) {
  std::uint16_t& known = indices_.values()[code];
  if (known == 0) {
    const Use wanted{code, 0};
    const auto distance = [&](Color color) {
      const std::array apart{color.red - wanted.level(0), color.green - wanted.level(1),
                             color.blue - wanted.level(2)};
      return std::inner_product(apart.begin(), apart.end(), apart.begin(), 0.0);
    };
    known = static_cast<std::uint16_t>(std::ranges::min_element(colors_, {}, distance) - colors_.begin() + 1);
  }
  return static_cast<std::uint8_t>(known - 1);
}

// Floyd and Steinberg's weights.
std::vector<std::uint8_t> ColorTable::indicesOf(const Picture& picture, bool dithers) {
  // What a colour that the table cannot reach leaves over must not pile up.
  constexpr float kMostOwed = 24;
  const std::size_t columns = picture.size().columns();
  std::vector<std::uint8_t> indices;
  indices.reserve(picture.size().pixels());
  std::vector<float> owed(3 * (columns + 2));
  std::vector<float> owedBelow(owed.size());
  for (std::size_t row = 0; row < picture.size().rows(); ++row) {
    for (std::size_t column = 0; column < columns; ++column) {
      std::array<float, 3> wanted{};
      std::uint32_t code = 0;
      for (std::size_t axis = 0; axis < 3; ++axis) {
        const float own = toEightBits(picture.row(row)[3 * column + axis]);
        wanted.at(axis) =
            std::clamp(own + std::clamp(owed[3 * column + 3 + axis], -kMostOwed, kMostOwed), 0.0F, 255.0F);
        code = code << 8U | static_cast<std::uint32_t>(std::lround(wanted.at(axis)));
      }
      const Color given = colors_[indices.emplace_back(nearestTo(code))];
      for (std::size_t axis = 0; dithers && axis < 3; ++axis) {
        const float part =
            (wanted.at(axis) - static_cast<float>(std::array{given.red, given.green, given.blue}.at(axis))) /
            16;
        const std::size_t left = 3 * column + axis;
        owed[left + 6] += 7 * part;
        owedBelow[left] += 3 * part;
        owedBelow[left + 3] += 5 * part;
        owedBelow[left + 6] += part;
      }
    }
    owed.swap(owedBelow);
    std::ranges::fill(owedBelow, 0);
  }
  return indices;
}

}  // namespace gb
