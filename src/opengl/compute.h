// Loads OpenGL, and builds shaders from the files inside the program.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "opengl/objects.h"
#include "opengl/source.h"

namespace gb {

// Needs a current context. The functions then serve every context of the process. Returns
// hasComputeShaders().
bool loadOpenGl(GLADloadfunc findFunction);
// Of OpenGL 4.3.
bool hasComputeShaders();
// Whether the current context is OpenGL ES or WebGL.
bool isEmbeddedGl();

std::string glText(GLenum name);
// From the GL_RENDERER text.
bool isSoftwareRenderer(const std::string& name);

// A driver that has threads for it compiles while the caller goes on.
class ProgramBuild {
 public:
  explicit ProgramBuild(const std::map<GLenum, ShaderSource>& stages);

  // Whether finish() would return at once. Always true where the driver cannot tell.
  [[nodiscard]] bool isReady() const;
  // Throws std::runtime_error, with the compiler's whole log.
  GlProgram finish();

 private:
  std::string name_;
  GlProgram program_;
  std::vector<GlShader> shaders_;
};

// These wait for a ProgramBuild.
GlProgram buildComputeProgram(const std::string& path, const std::map<std::string, int>& definitions = {});
// From a .vert and a .frag file.
GlProgram buildDrawingProgram(const std::string& stem, const std::map<std::string, int>& definitions = {});

// Throws if the program has no such parameter, which OpenGL itself would let pass.
GLint uniformOf(const GlProgram& program, const char* name);

}  // namespace gb
