#include "recording/frame_names.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "scene/numbers.h"

namespace gb {

std::optional<FrameNames> FrameNames::of(const Path& pattern) {
  const std::string name = pattern.filename().string();
  FrameNames names;
  names.folder_ = pattern.parent_path();
  bool isNumbered = false;
  for (std::size_t place = 0; place < name.size(); ++place) {
    const std::size_t letter = std::min(name.find_first_not_of("0123456789", place + 1), name.size());
    if (name[place] != '%' || name[letter] != 'd') {
      (isNumbered ? names.after_ : names.before_) += name[place];
      if (name.substr(place, 2) == "%%") ++place;
      continue;
    }
    const std::string digits = name.substr(place + 1, letter - place - 1);
    if (isNumbered || digits.size() > 3 || (digits.size() == 3 && digits[0] != '0'))
      throw InputError("the name of frames has one number in it, as in %04d.png", {.file = pattern.string()});
    names.digits_ = static_cast<std::size_t>(parseWhole("0" + digits));
    isNumbered = true;
    place = letter;
  }
  return isNumbered ? std::optional(names) : std::nullopt;
}

Path FrameNames::operator[](std::size_t frame) const {
  return folder_ / fmt::format("{}{:0{}}{}", before_, frame, std::max<std::size_t>(digits_, 1), after_);
}

}  // namespace gb
