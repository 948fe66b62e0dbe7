// News for the user.
#pragma once

#include <exception>
#include <new>
#include <string>

#include "base/error.h"

namespace gb {

struct Message {
  std::string text;
  bool isError = false;
  bool isWarning = false;
};

inline Message failureOf(const std::exception& error) { return {describeFailure(error), true}; }

}  // namespace gb
