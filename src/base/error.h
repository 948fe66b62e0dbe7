// How trouble is reported. InputError is for bad input; any other exception is a failure while running.
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>

namespace gb {

// Where a piece of input came from. Unknown parts stay empty.
struct Place {
  std::string file{};
  std::size_t line = 0;
  std::string key{};
};

class InputError : public std::runtime_error {
 public:
  explicit InputError(std::string problem, Place place = {});

  [[nodiscard]] const std::string& problem() const { return problem_; }
  [[nodiscard]] const Place& place() const { return place_; }

 private:
  std::string problem_;
  Place place_;
};

// A GPU, or its driver, has failed.
class DeviceError : public std::runtime_error {
  using std::runtime_error::runtime_error;
};

// In words for the user.
std::string describeFailure(const std::exception& error);

// Runs `read`, and fills in the parts of an InputError's place that the thrower could not know.
template <class Read>
decltype(auto) at(const Place& outer, const Read& read) {
  try {
    return read();
  } catch (const InputError& error) {
    Place place = error.place();
    if (place.file.empty()) {
      place.file = outer.file;
      if (place.line == 0) place.line = outer.line;
    }
    if (place.key.empty()) place.key = outer.key;
    throw InputError(error.problem(), place);
  }
}

// For invariants whose breach would silently spoil a picture. They are checked in every build.
inline void check(bool holds, const char* invariant) {
  if (!holds)
    throw std::logic_error(std::string("please report this fault in greenbrot; it expected that ") +
                           invariant);
}

// Tells the user of something that went wrong and was worked around.
using Notify = std::function<void(const std::string&)>;

}  // namespace gb
