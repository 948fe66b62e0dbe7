// Puts a shader's source together from the files inside the program.
#pragma once

#include <map>
#include <string>

namespace gb {

struct ShaderSource {
  std::string path;
  std::map<std::string, int> definitions{};
  // Texts that stand in for files, by their paths.
  std::map<std::string, std::string, std::less<>> replacements{};
  // For OpenGL ES and WebGL.
  bool isEmbedded = false;

  // Whole. A compute shader is GLSL 4.3, and any other 3.3 or ES 3.0.
  [[nodiscard]] std::string text() const;
};

}  // namespace gb
