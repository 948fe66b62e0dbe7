// Makes std::filesystem::path read narrow text as UTF-8.
//
// MinGW's GCC 12 writes a path as UTF-8, but reads one through mbrtowc(), which in the C library that every
// Windows has cannot be set to UTF-8. So the linker sends those calls here.
#ifdef __MINGW32__

#include <windows.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <cwchar>

// A letter of two units comes in two calls, which take two bytes each. The state holds the second unit.
// NOLINTNEXTLINE(bugprone-reserved-identifier, readability-identifier-naming): the linker names it.
extern "C" std::size_t __wrap_mbrtowc(wchar_t* unit, const char* bytes, std::size_t count,
                                      std::mbstate_t* state) {
  constexpr auto kInvalid = static_cast<std::size_t>(-1);
  if (bytes == nullptr || count == 0) return 0;
  std::array<wchar_t, 2> units{};
  if (state != nullptr) std::memcpy(units.data(), state, sizeof(wchar_t));
  int length = 2;
  if (units[0] == 0) {
    length = std::max(1, std::countl_one(static_cast<unsigned char>(bytes[0])));
    if (count < static_cast<std::size_t>(length) ||
        MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, bytes, length, units.data(), 2) == 0)
      return kInvalid;
    if (units[1] != 0) length = 2;
  }
  if (unit != nullptr) *unit = units[0];
  if (state != nullptr) std::memcpy(state, &units[1], sizeof(wchar_t));
  return units[0] == 0 ? 0 : static_cast<std::size_t>(length);
}

#endif
