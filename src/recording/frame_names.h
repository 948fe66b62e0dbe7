// The names of numbered frames, from a pattern such as "out/%04d.png".
#pragma once

#include <optional>

#include "base/files.h"

namespace gb {

class FrameNames {
 public:
  // Nothing if the file's name has no %d. Then %% is a percent sign; the folder is always taken as it is
  // written. Throws InputError if the pattern is unclear.
  static std::optional<FrameNames> of(const Path& pattern);

  [[nodiscard]] Path operator[](std::size_t frame) const;

 private:
  Path folder_;
  std::string before_;
  std::size_t digits_ = 1;
  std::string after_;
};

}  // namespace gb
