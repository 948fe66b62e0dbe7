// Every back end and device of this machine, for the commands that go through them all.
#pragma once

#include "devices/choose.h"

namespace gb {

struct ListedDevice {
  // What opens it.
  BackendRequest request;
  // Such as "cuda 0".
  std::string label;
  FoundGpu found;
};

// `base` gives the threads, and narrows the list if it names a back end or a device.
std::vector<ListedDevice> listDevices(const BackendRequest& base);

}  // namespace gb
