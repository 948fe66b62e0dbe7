// Takes off what a chat, a web page or a word processor adds to text that is copied from it.
#pragma once

#include <string>
#include <string_view>

namespace gb {

// What is inside the first Markdown fence, on the lines where it was. Text with no fence stays.
std::string withoutFence(std::string_view text);

// With plain spaces and minus signs for typographic ones, and no invisible characters.
std::string withPlainSigns(std::string_view text);

}  // namespace gb
