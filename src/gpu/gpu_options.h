// How a GPU is driven. None of it changes the counts, but for the two that serve tests and benchmarks.
#pragma once

namespace gb {

struct GpuOptions {
  // How long a launch should take. A desktop freezes for that long.
  double launchSeconds = 0.03;
  // If set, nothing waits for a formula's kernel to be compiled, and the interpreter serves meanwhile.
  // Without a window that would gain nothing: a short render could not end before the compiler does.
  bool isInteractive = false;
  bool compilesFormulas = true;

  bool allowFastPaths = true;
  bool baseline = false;
  // The process is another program's, whose own use of the card must not be touched.
  bool isGuest = false;
};

}  // namespace gb
