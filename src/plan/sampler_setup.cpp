#include "plan/sampler_setup.h"

#include <random>

namespace gb {

std::array<std::uint32_t, 2> SamplerSetup::keyOf(std::uint64_t number) const {
  std::array<std::uint32_t, 2> key{};
  std::seed_seq{seed & 0xffffffffU, seed >> 32U, stream, number}.generate(key.begin(), key.end());
  return key;
}

}  // namespace gb
