// Other programs' files, which we cannot read but can name.
#pragma once

#include <optional>

#include "base/files.h"

namespace gb {

// Such as "a GIMP gradient", by the extension.
std::optional<std::string> foreignKindOf(const Path& path);

}  // namespace gb
