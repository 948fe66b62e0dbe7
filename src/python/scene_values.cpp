#include "python/scene_values.h"

#include "base/error.h"
#include "scene/keys.h"

namespace gb {

void requireKey(const std::string& key) {
  at({.key = key}, [&] {
    if (!isTableKey(key)) findKey(key);
  });
}

std::optional<Complex> complexAt(Scene scene, const std::string& key) {
  const Field field = locate(scene, findKey(key));
  if (Complex* const* value = std::get_if<Complex*>(&field)) return **value;
  if (DecimalComplex* const* value = std::get_if<DecimalComplex*>(&field);
      value != nullptr && (*value)->isShort())
    return (*value)->rounded();
  return std::nullopt;
}

}  // namespace gb
