// A render that has ended. It never changes and needs no device, so any threads may use it at once.
#pragma once

#include "cli/arguments.h"

namespace gb {

class FinishedRender {
 public:
  FinishedRender(const Render& render, const Picture& picture, unsigned threads);

  // Its scene has the sample count that was reached.
  [[nodiscard]] const Checkpoint& checkpoint() const { return checkpoint_; }
  [[nodiscard]] const Progress& progress() const { return progress_; }
  // As a PNG of eight bits holds it.
  [[nodiscard]] std::span<const std::uint8_t> picture() const {
    return withAlpha_.empty() ? picture_ : withAlpha_;
  }
  // As a .npy file holds it.
  [[nodiscard]] PageArray<float> density() const;

  // To the outputs that the arguments name.
  void save(const Arguments& arguments) const;
  // A PNG that is small enough for a browser.
  void savePreview(const Path& path) const;

 private:
  Checkpoint checkpoint_;
  Progress progress_;
  unsigned threads_;
  std::vector<std::uint8_t> picture_;
  // Empty unless the scene is transparent.
  std::vector<std::uint8_t> withAlpha_;
};

// Writes all that can be written, and returns why any could not.
std::string saveAll(StillWriter& writer, const Outputs& outputs);

}  // namespace gb
