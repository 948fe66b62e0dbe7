// Writes a scene as TOML.
#pragma once

#include "scene/parameters.h"

namespace gb {

// The canonical form: every key, in a fixed order. Reading it back gives a scene that prints the same.
std::string formatScene(const Scene& scene);

// Only the keys that differ from their defaults, with dotted names. It reads back as the same scene.
std::string formatBriefly(const Scene& scene);

// One value, as it stands in that form.
std::string formatValue(const Scene& scene, const Parameter& parameter, std::size_t channel);

}  // namespace gb
