// Checks that a device draws the true picture.
#pragma once

#include <map>
#include <string_view>

#include "backend/agreement.h"

namespace gb {

// Quick enough for every start. Throws DeviceError.
void requireKnownAnswer(Backend& backend);

// The thorough check. It keeps the reference's answers for the next device.
class ReferenceCheck {
 public:
  explicit ReferenceCheck(unsigned threads);

  static std::size_t sceneCount();
  // The names of the scenes that the back end draws differently.
  std::vector<std::string_view> differences(Backend& backend);

 private:
  std::unique_ptr<Backend> reference_;
  std::map<std::string_view, BlockLight> known_;
};

}  // namespace gb
