#include "viewer/display.h"

#include <algorithm>

#include <glm/common.hpp>

#include "opengl/compute.h"
#include "viewer/textures.h"

namespace gb {
namespace {

template <class Value>
void fill(GLenum target, std::span<const Value> values) {
  // A buffer that is bound to a shader may not be empty.
  const std::size_t bytes = std::max(values.size_bytes(), sizeof(Value));
  glBufferData(target, static_cast<GLsizeiptr>(bytes), values.empty() ? nullptr : values.data(),
               GL_STREAM_DRAW);
}

// Those that the shader has no use for are not found, and are then ignored.
void setUniforms(GLuint program, const ToneMap& map) {
  const auto find = [&](const std::string& name) {
    return glGetUniformLocation(program, ("tone." + name).c_str());
  };
  glUniform1i(find("paletteSize"), map.paletteSize);
  glUniform1f(find("perGamma"), map.perGamma);
  glUniform1f(find("strength"), map.strength);
  glUniform1f(find("black"), map.black);
  for (int index = 0; index < map.channelCount; ++index) {
    const ChannelTone& channel = map.channels[index];
    const auto own = [&](const char* name) {
      return find("channels[" + std::to_string(index) + "]." + name);
    };
    glUniform1f(own("scale"), channel.scale);
    glUniform1f(own("least"), channel.least);
    glUniform1f(own("greatest"), channel.greatest);
    glUniform1ui(own("firstRankBits"), channel.firstRankBits);
    glUniform1ui(own("rankShift"), channel.rankShift);
    glUniform1f(own("tint.red"), channel.tint.red);
    glUniform1f(own("tint.green"), channel.tint.green);
    glUniform1f(own("tint.blue"), channel.tint.blue);
  }
}

}  // namespace

Display::Display(Notify log)
    : log_(std::move(log)),
      picture_(makePictureTexture()),
      densities_(makeGlBuffer()),
      densityTexture_(makeGlTexture()),
      tables_{makeGlBuffer(), makeGlBuffer()},
      source_(makeGlFramebuffer()) {}

void Display::blit(glm::ivec2 topLeft, glm::ivec2 bottomRight) const {
  glBindFramebuffer(GL_READ_FRAMEBUFFER, source_.name());
  glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, picture_.name(), 0);
  const glm::ivec2 size(size_.width, size_.height);
  const bool isSameSize = glm::abs(bottomRight - topLeft) == size;
  glBlitFramebuffer(0, 0, size.x, size.y, topLeft.x, topLeft.y, bottomRight.x, bottomRight.y,
                    GL_COLOR_BUFFER_BIT, isSameSize ? GL_NEAREST : GL_LINEAR);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
}

void Display::update(const std::shared_ptr<const Frame>& frame, const Scene& look) {
  if (!frame) return;
  Scene fitted = frame->withLook(look);
  // The window may have slept for long before this frame came.
  constexpr double kLongestStep = 0.05;
  white_.apply(*frame, std::min(std::exchange(sinceUpdate_, {}).seconds(), kLongestStep), fitted);
  if (frame == frame_ && fitted == look_) return;
  if (frame != frame_) upload(*frame);
  if (!frame->picture) normalise(*frame, fitted);
  frame_ = frame;
  look_ = std::move(fitted);
}

void Display::upload(const Frame& frame) {
  const auto width = static_cast<GLsizei>(frame.scene.image.width);
  const auto height = static_cast<GLsizei>(frame.scene.image.height);
  glBindTexture(GL_TEXTURE_2D, picture_.name());
  if (std::exchange(size_, frame.scene.image) != frame.scene.image) {
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  }
  if (frame.picture) {
    fillTexture(picture_, *frame.picture);
  } else if (frame.densities) {
    uploadDensities(*frame.densities);
  } else {
    takeFromDevice(*frame.onDevice, size_.pixels() * frame.levels.size() * sizeof(float));
  }
}

void Display::uploadDensities(const Grid& densities) {
  link_.reset();
  glBindBuffer(GL_TEXTURE_BUFFER, densities_.name());
  fill(GL_TEXTURE_BUFFER, densities.values());
}

void Display::takeFromDevice(const DeviceFrame& frame, std::size_t bytes) {
  try {
    if (sharingFailed_) return uploadDensities(frame.download());
    // Linking is slow, so a preview uses the start of the buffer that the full picture had.
    if (!link_ || bytes > linkedBytes_) {
      link_.reset();
      glBindBuffer(GL_TEXTURE_BUFFER, densities_.name());
      glBufferData(GL_TEXTURE_BUFFER, static_cast<GLsizeiptr>(bytes), nullptr, GL_DYNAMIC_COPY);
      link_ = frame.linkTo(densities_.name());
      linkedBytes_ = bytes;
    }
    link_->copy(frame);
  } catch (const DeviceError& error) {
    // If copying fails too, the card is gone, and the tracing thread reports that.
    if (std::exchange(sharingFailed_, true)) return;
    log_(std::string(error.what()) + "; the picture is copied through main memory instead");
    takeFromDevice(frame, bytes);
  }
}

void Display::normalise(const Frame& frame, const Scene& look) {
  constexpr std::size_t kGroupSide = 16;
  const ToneTables tone(look, frame.levels);
  const ToneMap map = tone.map();
  const std::map<std::string, int> variant{
      {"CHANNELS", map.channelCount}, {"CURVE", map.curve}, {"HAS_PALETTE", map.paletteSize > 0 ? 1 : 0}};
  GlProgram& program = programs_[variant];
  if (program.name() == 0) program = buildComputeProgram("shaders/normalise.comp", variant);

  const auto bind = [&](GLuint binding, auto values) {
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, binding, tables_.at(binding).name());
    fill(GL_SHADER_STORAGE_BUFFER, values);
  };
  bind(0, tone.ranks());
  bind(1, tone.palette());
  glUseProgram(program.name());
  setUniforms(program.name(), map);
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_BUFFER, densityTexture_.name());
  glTexBuffer(GL_TEXTURE_BUFFER, GL_R32F, densities_.name());
  glBindImageTexture(0, picture_.name(), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
  glDispatchCompute(static_cast<GLuint>((size_.columns() + kGroupSide - 1) / kGroupSide),
                    static_cast<GLuint>((size_.rows() + kGroupSide - 1) / kGroupSide), 1);
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT);
}

}  // namespace gb
