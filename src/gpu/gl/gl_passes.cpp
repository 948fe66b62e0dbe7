#include "gpu/gl/gl_passes.h"

#include <bit>

#include "base/error.h"
#include "gpu/gl/gl_memory.h"
#include "opengl/compute.h"

namespace gb {
namespace {

// A buffer that is bound to a shader may not be empty.
void bindFilled(GLenum target, GLuint binding, const GlBufferObject& buffer,
                std::span<const std::byte> bytes) {
  glBindBufferBase(target, binding, buffer.name());
  glBufferData(target, std::max<GLsizeiptr>(std::ssize(bytes), sizeof(Rgb)),
               bytes.empty() ? nullptr : bytes.data(), GL_STREAM_DRAW);
}

}  // namespace

GlPassDevice::~GlPassDevice() {
  for (const auto& [address, entry] : pieces_) {
    if (const std::shared_ptr<Piece> piece = entry.lock()) {
      piece->buffer = {};
      piece->texture = {};
    }
  }
}

void GlPassDevice::bind(Raster& raster, GLuint unit) const {
  if (raster.values == nullptr) return;
  const Piece& piece = pieceAt(raster.values);
  glBindImageTexture(unit, piece.texture.name(), 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32F);
  glActiveTexture(GL_TEXTURE0 + unit);
  glBindTexture(GL_TEXTURE_BUFFER, piece.texture.name());
  glActiveTexture(GL_TEXTURE0);
  raster.values = std::bit_cast<float*>(raster.values - piece.addresses.values().data());
}

std::shared_ptr<float> GlPassDevice::take(std::size_t count) {
  const std::shared_ptr<Piece> piece = pool_.take(count, [&](std::size_t size) {
    auto made = std::make_unique<Piece>(PageArray<float>(size, Contents::kAny), token_);
    glBindBuffer(GL_TEXTURE_BUFFER, made->buffer.name());
    glBufferData(GL_TEXTURE_BUFFER, static_cast<GLsizeiptr>(size * sizeof(float)), nullptr, GL_DYNAMIC_COPY);
    glBindTexture(GL_TEXTURE_BUFFER, made->texture.name());
    glTexBuffer(GL_TEXTURE_BUFFER, GL_R32F, made->buffer.name());
    return made;
  });
  std::erase_if(pieces_, [](const auto& entry) { return entry.second.expired(); });
  pieces_[piece->addresses.values().data()] = piece;
  return {piece, piece->addresses.values().data()};
}

const GlProgram& GlPassDevice::programFor(const PassJob& job) {
  const std::map<std::string, int> variant = variantOf(job);
  GlProgram& program = programs_[variant];
  if (program.name() != 0) return program;
  program = buildComputeProgram("shaders/pass.comp", variant);
  GLint bytes = 0;
  glGetActiveUniformBlockiv(program.name(), 0, GL_UNIFORM_BLOCK_DATA_SIZE, &bytes);
  check(bytes == sizeof(PassJob), "the shader's parameters are laid out as a PassJob");
  return program;
}

void GlPassDevice::run(const PassJob& job) {
  constexpr uint kGroupSide = 16;
  PassJob bound = job;
  glActiveTexture(GL_TEXTURE0);
  if (job.samples.depth != 0) {
    const GLenum format = job.samples.depth == 8 ? GL_R8UI : GL_R16UI;
    glBindTexture(GL_TEXTURE_BUFFER, samples_.name());
    glTexBuffer(GL_TEXTURE_BUFFER, format, GlBuffer::namedBy(job.samples.values).firstSlice());
    glBindImageTexture(kPictureUnit, samples_.name(), 0, GL_FALSE, 0, GL_WRITE_ONLY, format);
  }
  for (GLuint unit = 0; Raster * raster : {&bound.from, &bound.to, &bound.aside}) bind(*raster, unit++);
  bindFilled(GL_UNIFORM_BUFFER, 0, job_, std::as_bytes(std::span(&bound, 1)));
  bindFilled(GL_SHADER_STORAGE_BUFFER, 0, ranks_, ranksOf(job.tone));
  bindFilled(GL_SHADER_STORAGE_BUFFER, 1, palette_, paletteOf(job.tone));
  glUseProgram(programFor(job).name());
  glDispatchCompute((job.columns + kGroupSide - 1) / kGroupSide, (job.rows + kGroupSide - 1) / kGroupSide,
                    job.layers);
  glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

}  // namespace gb
