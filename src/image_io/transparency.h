// Takes a picture's background out. Each pixel gets the least alpha that lets some colour, laid over the
// background, give it back.
#pragma once

#include "develop/picture.h"

namespace gb {

// Red, green and blue become those and alpha, which is not multiplied in. All are right to `depth` bits.
void takeOutBackground(std::span<const std::uint16_t> opaque, Color background, int depth,
                       std::span<std::uint16_t> clear);
void layOverBackground(std::span<const std::uint16_t> clear, Color background,
                       std::span<std::uint16_t> opaque);

}  // namespace gb
