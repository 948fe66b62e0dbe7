// Reads a film on the GPU that has counted it, so that it need not cross the bus.
#pragma once

#include "develop/device_frame.h"
#include "develop/picture.h"
#include "develop/pyramid_filter.h"

namespace gb {

struct FilmMeasures {
  // For each channel.
  std::vector<Levels> levels;
  std::vector<NoiseSums> noise;
  // Null unless it was asked for.
  std::shared_ptr<const DeviceFrame> frame;
  std::shared_ptr<const FilterPast> past{};
};

// The channels are a film's pictured sources, whose counters are on its device. Failures throw DeviceError.
class FilmReader {
 public:
  virtual ~FilmReader() = default;

  // Does not wait. It replaces any measuring that was begun before. With a filtering it makes a frame, and
  // the levels are that frame's. To be filtered, all pixels must have half buffers.
  virtual void beginMeasuring(std::span<const ChannelReader> channels,
                              const std::optional<Filtering>& ofFrame) = 0;
  virtual FilmMeasures endMeasuring() = 0;

  // Only `depth` bits of each sample, 8 or 16, are fetched. A frame of this reader's, if given, is used in
  // place of the channels' densities.
  virtual Picture picture(std::span<const ChannelReader> channels, const DeviceFrame* frame,
                          const Scene& look, const ToneTables& tone, int depth) = 0;
};

}  // namespace gb
