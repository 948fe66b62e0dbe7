#include "scene_io/foreign_files.h"

#include <map>

namespace gb {

std::optional<std::string> foreignKindOf(const Path& path) {
  static const std::map<std::string, std::string> kKinds{{".kfr", "a Kalles Fraktaler location"},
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
                                                         {".mov", "a video"},
                                                         {".mkv", "a video"},
                                                         {".avi", "a video"},
                                                         {".pdf", "a PDF document"},
                                                         {".zip", "a zip archive"},
                                                         {".webp", "a WebP picture"},
                                                         {".tif", "a TIFF picture"},
                                                         {".tiff", "a TIFF picture"},
                                                         {".ase", "an Adobe palette"},
                                                         {".aco", "an Adobe palette"},
                                                         {".act", "an Adobe palette"},
                                                         {".pal", "a Paint Shop Pro or Windows palette"}};
  for (const char* sound : {".wav", ".mp3", ".ogg", ".opus", ".flac", ".m4a", ".aac", ".aif", ".aiff"}) {
    if (extensionOf(path) == sound) return "a sound file";
  }
  const auto found = kKinds.find(extensionOf(path));
  return found == kKinds.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace gb
