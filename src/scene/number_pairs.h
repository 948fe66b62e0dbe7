// A point of the plane as two numbers, the way that forums and other programs write it.
#pragma once

#include <optional>

#include "scene/decimal.h"

namespace gb {

// Such as "-1.25 -0.343", "(0.285, 0.01)" or "Re: 0.3 Im: 0.5". Throws InputError if a comma may as well be
// inside one number.
std::optional<DecimalComplex> parsePair(std::string_view text);

// A warning for text that is read as a quotient, but looks like one of Fractint's pairs.
std::optional<std::string> doubtAboutQuotient(std::string_view text);

}  // namespace gb
