// A sound in memory, decoded by ffmpeg.
#pragma once

#include <array>
#include <cstdint>
#include <stop_token>
#include <vector>

#include "base/files.h"

namespace gb {

struct Sound {
  static constexpr int kRate = 48'000;
  // Left and right.
  using Sample = std::array<std::int16_t, 2>;

  std::vector<Sample> samples;

  [[nodiscard]] double seconds() const { return static_cast<double>(samples.size()) / kRate; }
  // With silence where the sound has ended.
  [[nodiscard]] std::vector<Sample> excerpt(double start, double seconds) const;
};

// The usual ones, and those of videos.
std::vector<std::string> soundExtensions();

// Throws InputError if the file is missing, damaged, a playlist or no sound. Empty after a stop request.
Sound decodeSound(const Path& path, const std::stop_token& stop = {});

}  // namespace gb
