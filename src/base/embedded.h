// Files that the build compiles into the program. cmake/embed.cmake writes the definitions.
#pragma once

#include <span>
#include <string_view>

namespace gb {

struct EmbeddedFile {
  // From the project's root, such as "scenes/green.toml".
  std::string_view path;
  std::string_view bytes;
};

std::span<const EmbeddedFile> embeddedScenes();
// The sources that are compiled at run time: those of kernels/ and of shaders/.
std::span<const EmbeddedFile> embeddedKernels();
// The text's, and then the icons'.
std::span<const EmbeddedFile> embeddedFonts();
// A small JPEG of each preset.
std::span<const EmbeddedFile> embeddedThumbnails();

}  // namespace gb
