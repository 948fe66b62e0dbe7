#include "opengl/compute.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <set>
#include <stdexcept>

#include "base/embedded.h"
#include "base/text.h"

namespace gb {
namespace {

// GLSL has no #include. Each file is put in once.
void appendFile(std::string_view path, std::set<std::string_view>& seen, std::string& source) {
  if (!seen.insert(path).second) return;
  const auto file = std::ranges::find(embeddedShaders(), path, &EmbeddedFile::path);
  if (file == embeddedShaders().end()) throw std::logic_error(fmt::format("{} is not embedded", path));
  for (const std::string_view line : split(file->bytes, '\n')) {
    if (line.starts_with("#include")) {
      appendFile(split(line, '"').at(1), seen, source);
    } else if (!line.starts_with("#pragma once") && !trim(line).starts_with("//")) {
      source.append(line).append("\n");
    }
  }
}

std::string logOf(GLuint name, PFNGLGETSHADERINFOLOGPROC getLog) {
  std::string log(2000, '\0');
  GLsizei length = 0;
  getLog(name, static_cast<GLsizei>(log.size()), &length, log.data());
  return log.substr(0, static_cast<std::size_t>(length));
}

GlProgram buildProgram(const std::map<GLenum, std::string>& stages,
                       const std::map<std::string, int>& definitions) {
  GlProgram program(glCreateProgram());
  std::string logs;
  for (const auto& [stage, path] : stages) {
    std::string source = "#version 430 core\n";
    for (const auto& [name, value] : definitions) source += fmt::format("#define {} {}\n", name, value);
    // shaders/prelude.glsl stands in for this one.
    std::set<std::string_view> seen{"kernels/portable.h"};
    appendFile(path, seen, source);
    const GlShader shader(glCreateShader(stage));
    const char* text = source.c_str();
    glShaderSource(shader.name(), 1, &text, nullptr);
    glCompileShader(shader.name());
    glAttachShader(program.name(), shader.name());
    logs += logOf(shader.name(), glGetShaderInfoLog);
  }
  glLinkProgram(program.name());
  GLint linked = GL_FALSE;
  glGetProgramiv(program.name(), GL_LINK_STATUS, &linked);
  if (linked == GL_FALSE) {
    throw std::runtime_error(fmt::format("the OpenGL driver cannot build {}: {}{}", stages.begin()->second,
                                         logs, logOf(program.name(), glGetProgramInfoLog)));
  }
  return program;
}

}  // namespace

bool loadOpenGl(GLADloadfunc findFunction) {
  // Loading again would rewrite the pointers under another thread's feet.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  return GLAD_GL_VERSION_4_3 != 0 || (gladLoadGL(findFunction) != 0 && GLAD_GL_VERSION_4_3 != 0);
}

std::string glText(GLenum name) {
  const GLubyte* text = glGetString(name);
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

bool isSoftwareRenderer(const std::string& name) {
  constexpr std::array kMarks{"llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render"};
  return std::ranges::any_of(
      kMarks, [lower = lowerCase(name)](const char* mark) { return lower.find(mark) != std::string::npos; });
}

GlProgram buildComputeProgram(const std::string& path, const std::map<std::string, int>& definitions) {
  return buildProgram({{GL_COMPUTE_SHADER, path}}, definitions);
}

GlProgram buildDrawingProgram(const std::string& stem) {
  return buildProgram({{GL_VERTEX_SHADER, stem + ".vert"}, {GL_FRAGMENT_SHADER, stem + ".frag"}}, {});
}

}  // namespace gb
