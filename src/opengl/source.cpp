#include "opengl/source.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "base/embedded.h"
#include "base/text.h"

namespace gb {
namespace {

// GLSL reads a literal without a suffix as a float, and its preprocessor cannot be relied on to paste one on.
std::string withDoubleLiterals(std::string line) {
  constexpr std::string_view kMacro = "GB_EXACT(";
  for (std::size_t at = line.find(kMacro); at != std::string::npos; at = line.find(kMacro, at + 1))
    line.insert(line.find(')', at), "lf");
  return line;
}

std::string_view fileOf(const ShaderSource& shader, std::string_view path) {
  if (const auto found = shader.replacements.find(path); found != shader.replacements.end())
    return found->second;
  const auto file = std::ranges::find(embeddedKernels(), path, &EmbeddedFile::path);
  if (file == embeddedKernels().end()) throw std::logic_error(fmt::format("{} is not embedded", path));
  return file->bytes;
}

// GLSL has no #include. A header is put in once.
void appendFile(const ShaderSource& shader, std::string_view path, std::set<std::string_view>& seen,
                std::string& text) {
  if (path.ends_with(".h") && !seen.insert(path).second) return;
  const bool isWide = shader.definitions.contains("WIDE") && shader.definitions.at("WIDE") != 0;
  for (const std::string_view line : split(fileOf(shader, path), '\n')) {
    if (line.starts_with("#include")) {
      appendFile(shader, split(line, '"').at(1), seen, text);
    } else if (!line.starts_with("#pragma once") && !trim(line).starts_with("//")) {
      text.append(isWide && !line.starts_with('#') ? withDoubleLiterals(std::string(line))
                                                   : std::string(line))
          .append("\n");
    }
  }
}

}  // namespace

std::string ShaderSource::text() const {
  std::string whole = path.ends_with(".comp") ? "#version 430 core\n" : "#version 330 core\n";
  if (isEmbedded)
    whole = "#version 300 es\nprecision highp float;\nprecision highp int;\nprecision highp usampler2D;\n";
  for (const auto& [name, value] : definitions) whole += fmt::format("#define {} {}\n", name, value);
  // shaders/prelude.glsl stands in for this one.
  std::set<std::string_view> seen{"kernels/portable.h"};
  appendFile(*this, path, seen, whole);
  return whole;
}

}  // namespace gb
