#include "base/error.h"

#include <utility>

namespace gb {
namespace {

std::string describe(const std::string& problem, const Place& place) {
  std::string text = place.file;
  if (place.line != 0) text += (text.empty() ? "line " : ":") + std::to_string(place.line);
  if (!text.empty()) text += ": ";
  if (!place.key.empty()) text += place.key + ": ";
  return text + problem;
}

}  // namespace

InputError::InputError(std::string problem, Place place)
    : std::runtime_error(describe(problem, place)), problem_(std::move(problem)), place_(std::move(place)) {}

std::string describeFailure(const std::exception& error) {
  return dynamic_cast<const std::bad_alloc*>(&error) != nullptr ? "out of memory" : error.what();
}

}  // namespace gb
