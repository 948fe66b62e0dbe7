// Tells the user of something that went wrong and was worked around.
#pragma once

#include <functional>
#include <string>

namespace gb {

using Notify = std::function<void(const std::string&)>;

}  // namespace gb
