// An object for each thread, which ends with it.
#pragma once

#include "base/platform.h"

namespace gb {

// Not a plain thread_local: on Windows its destructor would run under a lock that no other thread can end
// without, and with MinGW after its memory is gone.
template <class Object>
Object& perThread() {
  thread_local Object* own = nullptr;
  if (own == nullptr) atThreadEnd([made = own = new Object] { delete made; });
  return *own;
}

}  // namespace gb
