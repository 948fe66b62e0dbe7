// What the fuzzers do with their input. Bad input may throw InputError; any other outcome is a finding.
#pragma once

#include <string>
#include <string_view>

namespace gb::test {

// `reader` is the name of a folder of corpus/.
void feedReader(const std::string& reader, std::string_view bytes);

}  // namespace gb::test
