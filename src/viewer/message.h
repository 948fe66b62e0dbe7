// News for the user.
#pragma once

#include <exception>
#include <new>
#include <string>

namespace gb {

struct Message {
  std::string text;
  bool isError = false;
};

inline Message failureOf(const std::exception& error) {
  return {dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what(), true};
}

}  // namespace gb
