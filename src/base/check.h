// For invariants whose breach would silently spoil a picture. They are checked in every build.
#pragma once

#include <stdexcept>
#include <string>

namespace gb {

inline void check(bool holds, const char* invariant) {
  if (!holds)
    throw std::logic_error(std::string("please report this fault in greenbrot; it expected that ") +
                           invariant);
}

}  // namespace gb
