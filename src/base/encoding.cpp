#include "base/encoding.h"

#include <algorithm>
#include <array>
#include <bit>
#include <optional>

#include "base/error.h"

namespace gb {
namespace {

using namespace std::string_view_literals;

constexpr char32_t kLastCharacter = 0x10ffff;
constexpr char32_t kByteOrderMark = 0xfeff;
constexpr std::array<char32_t, 5> kLeastOfLength{0, 0, 0x80, 0x800, 0x10000};

struct WideEncoding {
  std::size_t unitBytes;
  bool bigEndian;
};

bool isSurrogate(char32_t code) { return code >= 0xd800 && code <= 0xdfff; }

[[noreturn]] void refuse(const std::string& problem, std::u32string_view textSoFar) {
  throw InputError(problem, {.line = 1 + static_cast<std::size_t>(std::ranges::count(textSoFar, U'\n'))});
}

// Removes the first character from `text`, unless it is not UTF-8.
std::optional<char32_t> takeUtf8(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const auto ones = static_cast<std::size_t>(std::countl_one(lead));
  const std::size_t length = std::max<std::size_t>(ones, 1);
  if (ones == 1 || ones > 4 || length > text.size()) return std::nullopt;
  char32_t code = lead & (0x7fU >> ones);
  for (const char next : text.substr(1, length - 1)) {
    const auto byte = static_cast<unsigned char>(next);
    if ((byte & 0xc0U) != 0x80U) return std::nullopt;
    code = (code << 6U) | (byte & 0x3fU);
  }
  if (code < kLeastOfLength.at(length) || code > kLastCharacter || isSurrogate(code)) return std::nullopt;
  text.remove_prefix(length);
  return code;
}

std::optional<WideEncoding> wideEncodingOf(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xfe\xff"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xff\xfe")) return WideEncoding{2, false};
  if (bytes.starts_with("\xfe\xff")) return WideEncoding{2, true};
  // Our formats all start with ASCII, so a zero byte gives unmarked UTF-16 away.
  if (bytes.size() >= 2 && (bytes[0] == 0) != (bytes[1] == 0)) return WideEncoding{2, bytes[0] == 0};
  return std::nullopt;
}

std::u32string decodeWide(std::string_view bytes, WideEncoding encoding) {
  std::u32string text;
  const auto takeUnit = [&] {
    if (bytes.size() < encoding.unitBytes) refuse("the text ends in the middle of a character", text);
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unitBytes; ++i) {
      const char byte = bytes[encoding.bigEndian ? i : encoding.unitBytes - 1 - i];
      unit = (unit << 8U) | static_cast<unsigned char>(byte);
    }
    bytes.remove_prefix(encoding.unitBytes);
    return unit;
  };
  while (!bytes.empty()) {
    char32_t code = takeUnit();
    if (code >= 0xd800 && code < 0xdc00) {
      const char32_t low = takeUnit();
      if (low >= 0xdc00 && low <= 0xdfff) code = 0x10000 + ((code - 0xd800) << 10U) + (low - 0xdc00);
    }
    if (code > kLastCharacter || isSurrogate(code)) refuse("the UTF-16 or UTF-32 text is damaged", text);
    text += code;
  }
  return text;
}

std::string tidy(std::u32string_view text) {
  // DOS ends a file with Ctrl-Z, and may leave anything after it.
  text = text.substr(0, text.find(U'\x1a'));
  std::u32string clean;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == 0) refuse("this is not a text file", clean);
    const bool endsCrLf = text[i] == U'\n' && i > 0 && text[i - 1] == U'\r';
    const bool isMark = text[i] == kByteOrderMark && clean.empty();
    if (!endsCrLf && !isMark) clean += text[i] == U'\r' ? U'\n' : text[i];
  }
  return encodeUtf8(clean);
}

}  // namespace

std::u32string decodeUtf8(std::string_view text) {
  std::u32string decoded;
  while (!text.empty()) {
    const std::optional<char32_t> code = takeUtf8(text);
    if (!code) refuse("the text is in a legacy encoding such as Windows-1252; save it as UTF-8", decoded);
    decoded += *code;
  }
  return decoded;
}

std::string encodeUtf8(std::u32string_view text) {
  std::string bytes;
  for (const char32_t code : text) {
    unsigned length = 4;
    while (code < kLeastOfLength.at(length)) --length;
    const unsigned lead = length == 1 ? 0 : 0xff00U >> length;
    bytes += static_cast<char>(lead | (code >> (6 * (length - 1))));
    for (unsigned left = length - 1; left-- > 0;) {
      bytes += static_cast<char>(0x80U | ((code >> (6 * left)) & 0x3fU));
    }
  }
  return bytes;
}

std::string decodeTextFile(std::string_view bytes) {
  const std::optional<WideEncoding> wide = wideEncodingOf(bytes);
  return tidy(wide ? decodeWide(bytes, *wide) : decodeUtf8(bytes));
}

std::string decodeAsciiFile(std::string_view bytes, char32_t standIn) {
  if (wideEncodingOf(bytes)) return decodeTextFile(bytes);
  std::u32string text;
  while (!bytes.empty()) {
    const std::optional<char32_t> code = takeUtf8(bytes);
    if (!code) bytes.remove_prefix(1);
    text += code.value_or(standIn);
  }
  return tidy(text);
}

}  // namespace gb
