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

  // Whole, as GLSL 4.3.
  [[nodiscard]] std::string text() const;
};

}  // namespace gb
