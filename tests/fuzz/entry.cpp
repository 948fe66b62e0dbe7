#include <cstdint>

#include "fuzz/readers.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer names it.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t count) {
  gb::test::feedReader(GB_READER, {reinterpret_cast<const char*>(bytes), count});
  return 0;
}
