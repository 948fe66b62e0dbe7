// Plays a stretch of a sound round and round, through miniaudio.
#pragma once

#include <memory>
#include <mutex>
#include <optional>

#include "base/stopwatch.h"
#include "sound/sound.h"

namespace gb {

class Speaker {
 public:
  // Throws std::runtime_error if there is no sound device.
  Speaker();
  Speaker& operator=(Speaker&&) = delete;
  ~Speaker();

  // All in seconds. `start` is of the sound, and `position` counts from there.
  void play(std::shared_ptr<const Sound> sound, double start, double length, double position);
  void stop();
  // The position that is being heard, up to a lap out. Nothing while the device takes no samples.
  [[nodiscard]] std::optional<double> heard() const;

 private:
  void fill(std::span<Sound::Sample> samples);

  struct Device;
  std::unique_ptr<Device> device_;
  // Guards all that follows, which the device's thread reads.
  mutable std::mutex mutex_;
  std::shared_ptr<const Sound> sound_;
  // In samples.
  std::uint64_t start_ = 0;
  std::uint64_t length_ = 1;
  std::uint64_t position_ = 0;
  Stopwatch sinceFill_;
};

}  // namespace gb
