// The one place where a file's bytes become text.
#pragma once

#include <string>
#include <string_view>

namespace gb {

// Throws InputError, with the line, on bytes that are not UTF-8.
std::u32string decodeUtf8(std::string_view text);
std::string encodeUtf8(std::u32string_view text);

// A text file's bytes as UTF-8 with "\n" line ends. Reads UTF-8, UTF-16 and UTF-32.
std::string decodeTextFile(std::string_view bytes);
// The same, for formats whose meaning is all in ASCII: other bytes of an unknown code page become `standIn`.
std::string decodeAsciiFile(std::string_view bytes, char32_t standIn = U'?');

}  // namespace gb
