#include "scene_io/foreign_files.h"

#include <algorithm>
#include <array>

#include "base/text.h"

namespace gb {

std::optional<std::string> foreignKindOf(const Path& path) {
  constexpr auto kKinds = std::to_array<std::pair<std::string_view, const char*>>(
      {{".kfr", "a Kalles Fraktaler location"},
       {".kfp", "a Kalles Fraktaler palette"},
       {".par", "a Fractint parameter file"},
       {".frm", "a Fractint formula file"},
       {".xpf", "a XaoS position"},
       {".xaf", "a XaoS animation"},
       {".ugr", "an Ultra Fractal gradient"},
       {".upr", "an Ultra Fractal parameter file"},
       {".ufm", "an Ultra Fractal formula file"},
       {".ggr", "a GIMP gradient"},
       {".fct", "a Gnofract 4D parameter file"},
       {".flame", "a flame fractal"},
       {".mov .mkv .avi", "a video"},
       {".wav .mp3 .ogg .opus .flac .m4a .aac .aif .aiff", "a sound file"},
       {".pdf", "a PDF document"},
       {".zip", "a zip archive"},
       {".webp", "a WebP picture"},
       {".tif .tiff", "a TIFF picture"},
       {".ase .aco .act", "an Adobe palette"},
       {".pal", "a Paint Shop Pro or Windows palette"}});
  for (const auto& [extensions, kind] : kKinds) {
    if (std::ranges::count(split(extensions, ' '), extensionOf(path)) > 0) return kind;
  }
  return std::nullopt;
}

}  // namespace gb
