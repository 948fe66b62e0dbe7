// What the fuzzers do with their input. Bad input may throw InputError; any other outcome is a finding.
#pragma once

#include <string>
#include <string_view>

namespace gb::test {

// `reader` is formula, scene, script, palette or checkpoint.
void feedReader(const std::string& reader, std::string_view bytes);

}  // namespace gb::test
