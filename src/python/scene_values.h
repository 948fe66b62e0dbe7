// Reads a scene by dotted key, where its TOML does not tell enough. Bad input throws InputError.
#pragma once

#include "scene/scene.h"

namespace gb {

// Throws unless the key names a value or a table that a scene could have.
void requireKey(const std::string& key);

// TOML holds these as text. Nothing for any other key, or for a number with more digits than a double.
std::optional<Complex> complexAt(Scene scene, const std::string& key);

}  // namespace gb
