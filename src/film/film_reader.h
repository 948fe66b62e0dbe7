// Reads a film on the GPU that has counted it, so that it need not cross the bus.
#pragma once

#include "film/device_frame.h"
#include "film/picture.h"

namespace gb {

struct FilmMeasures {
  // For each channel.
  std::vector<Levels> levels;
  std::vector<NoiseSums> noise;
  // Null unless it was asked for.
  std::shared_ptr<const DeviceFrame> frame;
};

// The channels' counters are on its device. Failures throw DeviceError.
class FilmReader {
 public:
  virtual ~FilmReader() = default;

  // Does not wait. It replaces any measuring that was begun before.
  virtual void beginMeasuring(std::span<const ChannelReader> channels, bool makesFrame) = 0;
  virtual FilmMeasures endMeasuring() = 0;

  // Only `depth` bits of each sample, 8 or 16, are fetched.
  virtual Picture develop(std::span<const ChannelReader> channels, const ToneTables& tone, int depth) = 0;
};

}  // namespace gb
