#include "viewer/display/display.h"

#include <algorithm>
#include <utility>

#include "opengl/compute.h"
#include "viewer/display/textures.h"
#include "viewer/model/navigation.h"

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

// The look may have moved on from the scene that an escape-time frame shows, colours and all.
bool isTracedLike(const Frame& frame, Scene look) {
  placeLike(look, frame.scene);
  look.escapeTime.supersample = frame.scene.escapeTime.supersample;
  if (look.escapeTime.iterationsPerDecade > 0) {
    look.escapeTime.maxIterations = frame.scene.escapeTime.maxIterations;
    look.escapeTime.iterationsPerDecade = frame.scene.escapeTime.iterationsPerDecade;
  }
  return look == frame.scene;
}

}  // namespace

Display::Display(Notify log)
    : log_(std::move(log)),
      densities_(makeGlBuffer()),
      densityTexture_(makeGlTexture()),
      tables_{makeGlBuffer(), makeGlBuffer()} {}

std::vector<PictureLayer> Display::layers() const {
  std::vector<PictureLayer> layers;
  if (frame_) layers.push_back({&picture_, &frame_->scene, 1});
  if (reprojection_) layers.push_back({&earlierPicture_, &reprojection_->scene(), reprojection_->opacity()});
  return layers;
}

void Display::update(const std::shared_ptr<const Frame>& frame, const Scene& look) {
  if (!frame) return;
  // The window may have slept for long before this frame came.
  constexpr double kLongestStep = 0.05;
  const double seconds = std::min(std::exchange(sinceUpdate_, {}).seconds(), kLongestStep);
  updateReprojection(*frame, look, seconds);
  const bool isNew = frame != frame_;
  if (!isNew && look == look_ && !autoExposure_.isEasing()) return;
  if (isNew) upload(*frame);
  if (!frame->picture) normalise(*frame, frame->withLook(look), autoExposure_.lifts(*frame, look, seconds));
  if (isNew || !frame->picture) picture_.finish();
  frame_ = frame;
  look_ = look;
}

void Display::updateReprojection(const Frame& next, const Scene& look, double seconds) {
  // Any escape-time picture is as good as its pixels are small.
  const bool losesBetterPicture =
      next.isPreview() && frame_ &&
      (frame_->picture ? pixelRatio(frame_->scene, next.scene) < 0.7 && isTracedLike(*frame_, look_)
                       : !frame_->isPreview());
  if (losesBetterPicture && (!reprojection_ || reprojection_->opacity() < 0.5 ||
                             (frame_->picture && !reprojection_->isFinerThan(*frame_)))) {
    reprojection_.emplace(*frame_, look_);
    std::swap(picture_, earlierPicture_);
  }
  isFading_ = reprojection_ && !reprojection_->fade(next, seconds);
  if (reprojection_ && (reprojection_->opacity() == 0 || !reprojection_->isTrueOf(look)))
    reprojection_.reset();
}

void Display::upload(const Frame& frame) {
  if (frame.picture) {
    fillTexture(picture_.begin(frame.scene.image), *frame.picture);
  } else if (frame.densities) {
    uploadDensities(*frame.densities);
  } else {
    takeFromDevice(*frame.onDevice, frame.scene.image.pixels() * frame.levels.size() * sizeof(float));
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

void Display::normalise(const Frame& frame, const Scene& look, std::span<const float> lifts) {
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
  glUniform1fv(glGetUniformLocation(program.name(), "lifts"), map.channelCount, lifts.data());
  glActiveTexture(GL_TEXTURE0);
  glBindTexture(GL_TEXTURE_BUFFER, densityTexture_.name());
  glTexBuffer(GL_TEXTURE_BUFFER, GL_R32F, densities_.name());
  glBindImageTexture(0, picture_.begin(look.image).name(), 0, GL_FALSE, 0, GL_WRITE_ONLY, GL_RGBA8);
  glDispatchCompute(static_cast<GLuint>((look.image.columns() + kGroupSide - 1) / kGroupSide),
                    static_cast<GLuint>((look.image.rows() + kGroupSide - 1) / kGroupSide), 1);
  glMemoryBarrier(GL_TEXTURE_FETCH_BARRIER_BIT | GL_TEXTURE_UPDATE_BARRIER_BIT | GL_FRAMEBUFFER_BARRIER_BIT);
}

}  // namespace gb
