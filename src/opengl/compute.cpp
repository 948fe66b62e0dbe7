#include "opengl/compute.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <stdexcept>

#include "base/text.h"

namespace gb {
namespace {

std::string logOf(GLuint name, PFNGLGETSHADERIVPROC getNumber, PFNGLGETSHADERINFOLOGPROC getLog) {
  GLint size = 0;
  getNumber(name, GL_INFO_LOG_LENGTH, &size);
  std::vector<char> log(static_cast<std::size_t>(size) + 1);
  getLog(name, size, nullptr, log.data());
  return log.data();
}

}  // namespace

bool loadOpenGl(GLADloadfunc findFunction) {
  // Loading again would rewrite the pointers under another thread's feet.
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  if (GLAD_GL_VERSION_3_3 == 0) gladLoadGL(findFunction);
  return hasComputeShaders();
}

bool hasComputeShaders() { return GLAD_GL_VERSION_4_3 != 0; }

bool isEmbeddedGl() { return glText(GL_VERSION).starts_with("OpenGL ES"); }

std::string glText(GLenum name) {
  const GLubyte* text = glGetString(name);
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

bool isSoftwareRenderer(const std::string& name) {
  constexpr std::array kMarks{"llvmpipe", "softpipe", "swrast", "swiftshader", "software", "basic render"};
  return std::ranges::any_of(
      kMarks, [lower = lowerCase(name)](const char* mark) { return lower.find(mark) != std::string::npos; });
}

ProgramBuild::ProgramBuild(const std::map<GLenum, ShaderSource>& stages)
    : name_(stages.begin()->second.path), program_(glCreateProgram()) {
  for (const auto& [stage, source] : stages) {
    const GlShader& shader = shaders_.emplace_back(glCreateShader(stage));
    const std::string text = source.text();
    const char* letters = text.c_str();
    glShaderSource(shader.name(), 1, &letters, nullptr);
    glCompileShader(shader.name());
    glAttachShader(program_.name(), shader.name());
  }
  glLinkProgram(program_.name());
}

bool ProgramBuild::isReady() const {
  GLint isComplete = GL_TRUE;
  if (GLAD_GL_KHR_parallel_shader_compile != 0)
    glGetProgramiv(program_.name(), GL_COMPLETION_STATUS_KHR, &isComplete);
  return isComplete != GL_FALSE;
}

GlProgram ProgramBuild::finish() {
  GLint isLinked = GL_FALSE;
  glGetProgramiv(program_.name(), GL_LINK_STATUS, &isLinked);
  if (isLinked != GL_FALSE) return std::move(program_);
  std::string logs;
  for (const GlShader& shader : shaders_) logs += logOf(shader.name(), glGetShaderiv, glGetShaderInfoLog);
  throw std::runtime_error(fmt::format("the OpenGL driver cannot build {}: {}{}", name_, logs,
                                       logOf(program_.name(), glGetProgramiv, glGetProgramInfoLog)));
}

GlProgram buildComputeProgram(const std::string& path, const std::map<std::string, int>& definitions) {
  return ProgramBuild({{GL_COMPUTE_SHADER, {path, definitions}}}).finish();
}

GlProgram buildDrawingProgram(const std::string& stem, const std::map<std::string, int>& definitions) {
  return ProgramBuild({{GL_VERTEX_SHADER, {stem + ".vert", {}, {}, isEmbeddedGl()}},
                       {GL_FRAGMENT_SHADER, {stem + ".frag", definitions, {}, isEmbeddedGl()}}})
      .finish();
}

GLint uniformOf(const GlProgram& program, const char* name) {
  const GLint location = glGetUniformLocation(program.name(), name);
  if (location < 0) throw std::logic_error(fmt::format("a shader has no parameter {}", name));
  return location;
}

}  // namespace gb
