// The numbered files of a recording.
#pragma once

#include "recording/frame_names.h"
#include "recording/recording.h"
#include "still/outputs.h"

namespace gb {

// A PNG or an EXR says in a comment which frame of which animation it is, so a finished one can be kept.
class FrameFiles {
 public:
  // Throws InputError if an output is neither a video nor a pattern.
  explicit FrameFiles(const Recording& recording);

  [[nodiscard]] const std::vector<FrameNames>& names() const { return names_; }
  [[nodiscard]] const std::vector<Path>& videos() const { return videos_; }
  // If not, the picture is all that is written.
  [[nodiscard]] bool needDensities() const;

  // Writes the outputs that have not failed, and returns why any now does.
  std::vector<std::string> write(std::size_t frame, StillWriter& writer);
  [[nodiscard]] const std::vector<Path>& healthyPatterns() const { return healthy_; }

  // Whether that frame's files all exist, made from this scene and these limits. Fills `pixels`, if given.
  [[nodiscard]] bool isFinished(std::size_t frame, Picture* pixels) const;

 private:
  [[nodiscard]] std::string headingOf(std::size_t frame) const;

  // Those that hold a heading come last, so that they vouch for the rest.
  std::vector<FrameNames> names_;
  // The patterns of those that have not failed, in the same order.
  std::vector<Path> healthy_;
  std::vector<Path> videos_;
  std::uint64_t fingerprint_;
  int depth_;
};

}  // namespace gb
