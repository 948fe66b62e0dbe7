// A scene packed into the end of an address. docs/web.md has the format. Bad input throws InputError.
#pragma once

#include "scene_io/scene_draft.h"

namespace gb {

// ADDRESS, "#", and letters and digits. The sound is left out, since a link names no file.
std::string linkTo(const Scene& scene, std::string_view address);
// The part after the "#", for a scene's text.
std::string packLink(std::string_view text);

// Whether it is meant as one, which is no promise that it is whole.
bool isLink(std::string_view text);
// It fetches nothing, and opens no file.
SceneDraft parseLink(std::string_view link);

}  // namespace gb
