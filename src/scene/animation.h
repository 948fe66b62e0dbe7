// An animation as plain data. src/animation plays it.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "base/files.h"
#include "scene/decimal.h"

namespace gb {

struct Scene;

inline constexpr std::int64_t kMostFrames = 1'000'000;

// What moves: a number, the two parts of a complex one, or a colour's three levels. The rest are 0.
using Parts = std::array<Decimal, 3>;

// The way from a keyframe to the next.
enum class Ease : std::uint8_t { kSmooth, kLinear, kHold };
inline const std::vector<std::string> kEaseNames{"smooth", "linear", "hold"};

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

// From the lowest frequency to the highest, in hertz.
using SoundBand = std::array<double, 2>;
inline constexpr double kHighestPitch = 24'000;

// Adds `amount` times the sound's level in a band to its target.
struct Pulse {
  std::string target;
  SoundBand band{30, 150};
  Complex amount = 0.2;
  // The level falls by at most a factor e in this many seconds.
  double release = 0.2;

  bool operator==(const Pulse&) const = default;
};

// For each band: the sound's amplitude as a share of its peak, this many times a second from the start.
using BandLevels = std::map<SoundBand, std::vector<float>>;
inline constexpr double kLevelsPerSecond = 100;

// What is known about the sound beyond the scene's keys. It is never saved, and comparisons ignore it.
struct Heard {
  // Where a relative name is found from.
  Path folder{};
  // A pulse whose band is not here adds nothing. src/sound measures them.
  std::shared_ptr<const BandLevels> levels{};

  bool operator==(const Heard& /*other*/) const { return true; }
};

struct Animation {
  double duration = 10;
  double fps = 30;
  bool loop = false;
  double shutter = 0;
  std::string sound{};
  double soundStart = 0;
  double tempo = 0;
  double firstBeat = 0;
  std::vector<Track> tracks{};
  std::vector<Spin> spins{};
  std::vector<Pulse> pulses{};
  Heard heard{};

  [[nodiscard]] bool moves() const { return !tracks.empty() || !spins.empty() || !pulses.empty(); }
  // Empty if there is no sound.
  [[nodiscard]] Path soundFile() const { return sound.empty() ? Path() : heard.folder / sound; }
  // Names the sound for a scene in that folder: by a relative path if it is inside, else an absolute one.
  void nameSoundFrom(const Path& folder);
  // Throws InputError unless there are from one to kMostFrames.
  [[nodiscard]] std::size_t frameCount() const;
  [[nodiscard]] const Track* findTrack(std::string_view target) const;
  // Removes each track, pulse and spin that has such a target.
  void removeIf(const std::function<bool(const std::string& target)>& matches);

  bool operator==(const Animation&) const = default;
};

// The parts of validate() that are about tracks, spins and pulses.
void validateKeyframes(const Track& track);
void validateAnimation(const Scene& scene);

}  // namespace gb
