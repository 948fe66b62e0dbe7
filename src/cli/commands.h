// The commands. Each returns its exit status, or throws.
#pragma once

#include "cli/arguments.h"

namespace gb {

inline constexpr int kExitDone = 0;
inline constexpr int kExitFailed = 1;
inline constexpr int kExitBadInput = 2;
inline constexpr int kExitInterrupted = 130;

int runView(const Arguments& arguments);
int runRender(const Arguments& arguments);
int runScene(const Arguments& arguments);
int runPresets(const Arguments& arguments);
int runDevices(const Arguments& arguments);
int runBench(const Arguments& arguments);

}  // namespace gb
