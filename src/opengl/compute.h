// Loads OpenGL, and builds shaders from the files inside the program.
#pragma once

#include <map>
#include <string>

#include "opengl/objects.h"

namespace gb {

// Needs a current context. The functions then serve every context of the process.
bool loadOpenGl(GLADloadfunc findFunction);

std::string glText(GLenum name);
// From the GL_RENDERER text.
bool isSoftwareRenderer(const std::string& name);

// These throw std::runtime_error, with the compiler's message.
GlProgram buildComputeProgram(const std::string& path, const std::map<std::string, int>& definitions = {});
// From a .vert and a .frag file.
GlProgram buildDrawingProgram(const std::string& stem);

}  // namespace gb
