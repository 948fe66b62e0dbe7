// What was found when looking for the GPUs of one kind.
#pragma once

#include <string>
#include <vector>

namespace gb {

struct FoundGpu {
  std::string name;
  // Empty if it can be used.
  std::string problem{};
  // It runs on the CPU, and far more slowly than the cpu back end.
  bool isSoftware = false;
};

struct GpuSurvey {
  std::vector<FoundGpu> gpus{};
  // Why there are none.
  std::string problem{};
  // Set if a GPU seems to be there all the same, as behind a driver that is too old.
  bool userCanFix = false;
};

}  // namespace gb
