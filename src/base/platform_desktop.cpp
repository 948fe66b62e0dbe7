// What POSIX and Windows share.
#include "base/platform.h"

namespace gb {

bool isInBrowser() { return false; }

std::from_chars_result readDouble(std::string_view text, double& value) {
  return std::from_chars(text.data(), text.data() + text.size(), value);
}

}  // namespace gb
