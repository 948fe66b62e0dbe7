// Takes densities or blended colours to samples, whole or in strips of rows, on any device: tone, glow, the
// rest of the finish, and supersampling.
//
// The glow is gathered from the whole picture first, in a pyramid of coarse levels. So it has no seams, and
// costs little at any radius.
#pragma once

#include <vector>

#include "develop/pass_device.h"
#include "scene/scene.h"

namespace gb {

// Some rows of the counted pixels. `values` starts at the first of them, and may hold more.
struct Strip {
  Raster values;
  uint firstRow;
  uint rows;
};

class Finisher {
 public:
  // `device` holds the glow. The tone's tables must outlive this.
  Finisher(PassDevice& device, const Scene& look, const ToneMap& tone);

  // What it needs beside the strips.
  static std::uint64_t bytesFor(const Scene& look);

  // Unless 0, gatherGlow() needs all rows, in strips that start at multiples of it; then spreadGlow().
  [[nodiscard]] uint glowStep() const { return glow_.empty() ? 0 : glowStep_; }
  // Several threads may call these two at once, each with a device that can read the first one's memory.
  void gatherGlow(PassDevice& device, const Strip& strip) const;
  // Strips must start at multiples of the scene's supersampling.
  void finish(PassDevice& device, const Strip& strip, const Samples& samples) const;
  void spreadGlow() const;

  // All of the above, for values that the first device holds.
  void finishWhole(float* values, const Samples& samples) const;

 private:
  struct GlowLevel {
    std::shared_ptr<float> memory;
    Raster raster;
    // Of the picture's light.
    float share;
  };

  [[nodiscard]] PassJob jobFor(int pass, const Strip& strip) const;

  PassDevice& device_;
  ToneMap tone_;
  Finish finish_;
  ImageSize counted_;
  uint supersample_;
  uint glowStep_;
  // From the finest.
  std::vector<GlowLevel> glow_;
};

}  // namespace gb
