// An animation as plain data. src/animation plays it.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "scene/decimal.h"

namespace gb {

struct Scene;

inline constexpr std::int64_t kMostFrames = 1'000'000;

// What moves: a number, the two parts of a complex one, or a colour's three levels. The rest are 0.
using Parts = std::array<Decimal, 3>;

// The way from a keyframe to the next.
enum class Ease : std::uint8_t { kSmooth, kLinear, kHold };
const std::vector<std::string>& easeNames();

struct Keyframe {
  double time = 0;
  Parts value{};
  Ease ease = Ease::kSmooth;

  bool operator==(const Keyframe&) const = default;
};

struct Track {
  // As Slot::name() spells it.
  std::string target;
  // In order of time.
  std::vector<Keyframe> keyframes;

  bool operator==(const Track&) const = default;
};

struct Spin {
  std::array<std::string, 3> targets;
  std::array<double, 3> axis{0, 1, 0};
  double turns = 1;

  bool operator==(const Spin&) const = default;
};

struct Animation {
  double duration = 10;
  double fps = 30;
  bool loop = false;
  double shutter = 0;
  std::vector<Track> tracks{};
  std::vector<Spin> spins{};

  [[nodiscard]] bool moves() const { return !tracks.empty() || !spins.empty(); }
  // Throws InputError unless there are from one to kMostFrames.
  [[nodiscard]] std::size_t frameCount() const;
  [[nodiscard]] const Track* findTrack(std::string_view target) const;

  bool operator==(const Animation&) const = default;
};

// The parts of validate() that are about tracks and spins.
void validateKeyframes(const Track& track);
void validateAnimation(const Scene& scene);

}  // namespace gb
