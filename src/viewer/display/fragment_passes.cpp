#include <algorithm>
#include <bit>
#include <stdexcept>

#include "base/error.h"
#include "gpu/memory_pool.h"
#include "opengl/compute.h"
#include "viewer/display/window_passes.h"

namespace gb {
namespace {

static_assert(sizeof(Raster) == 16 && offsetof(ToneMap, paletteSize) == 16,
              "a shader's pointers have 64 bits");

// A long run of floats, row after row, as the bits of a texture.
struct ValueTexture {
  [[nodiscard]] std::size_t size() const { return count; }

  std::size_t count;
  GlTexture texture = makeGlTexture();
  // They only name its places, and are never read.
  PageArray<float> addresses{count, Contents::kAny};
};

class FragmentPasses final : public WindowPasses {
 public:
  FragmentPasses() {
    // Longer rows would waste more on the small rasters of a glow.
    constexpr GLint kLongestRow = 8192;
    glGetIntegerv(GL_MAX_TEXTURE_SIZE, &mostRows_);
    rowLength_ = std::min(kLongestRow, mostRows_);
  }

  std::shared_ptr<float> take(std::size_t count) override {
    const std::shared_ptr<ValueTexture> piece =
        pool_.take(count, [&](std::size_t size) { return allocate(size); });
    std::erase_if(pieces_, [](const auto& entry) { return entry.second.expired(); });
    pieces_[piece->addresses.values().data()] = piece;
    return {piece, piece->addresses.values().data()};
  }

  [[nodiscard]] const void* home() const override { return this; }
  [[nodiscard]] std::optional<GLuint> bufferOf(const float* /*place*/) const override { return std::nullopt; }
  void drawInto(const GlTexture& picture) override { picture_ = picture.name(); }

  void upload(float* place, std::span<const float> values) override {
    fill(pieceAt(place), std::as_bytes(values));
  }

  void run(const PassJob& job) override {
    check(job.pass == kHalvePass || job.pass >= kShrinkPass,
          "the window's fragment shaders only finish a picture");
    const bool drawsPicture = job.pass == kStorePass || job.pass == kFinishPass;
    const std::shared_ptr<float> earlier =
        job.pass == kSpreadPass ? take(pieceAt(job.to.values).size()) : nullptr;
    const std::shared_ptr<float> ranks = tableOf(ranksOf(job.tone));
    const std::shared_ptr<float> palette = tableOf(paletteOf(job.tone));
    // All that can throw comes first, or the panels would be drawn into our framebuffer.
    useProgramFor(job, drawsPicture);
    glBindFramebuffer(GL_FRAMEBUFFER, frame_.name());
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                           drawsPicture ? picture_ : pieceAt(job.to.values).texture.name(), 0);
    if (earlier) {
      glBindTexture(GL_TEXTURE_2D, pieceAt(earlier.get()).texture.name());
      glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, rowLength_, rowsFor(pieceAt(job.to.values).size()));
    }
    // WebGL refuses a sampler that has no texture of its kind, even one that is never read.
    const std::array<const float*, kSamplers.size()> inputs{
        job.from.values, earlier.get(), job.pass >= kLightPass ? job.aside.values : nullptr, ranks.get(),
        palette.get()};
    for (std::size_t unit = inputs.size(); unit-- > 0;) {
      glActiveTexture(GL_TEXTURE0 + static_cast<GLenum>(unit));
      glBindTexture(GL_TEXTURE_2D,
                    pieceAt(inputs.at(unit) != nullptr ? inputs.at(unit) : job.from.values).texture.name());
    }
    PassJob bound = job;
    for (Raster* raster : {&bound.from, &bound.to, &bound.aside}) {
      if (raster->values != nullptr) raster->values = std::bit_cast<float*>(texelAt(raster->values));
    }
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, job_.name());
    glBufferData(GL_UNIFORM_BUFFER, sizeof bound, &bound, GL_STREAM_DRAW);
    drawsPicture ? glViewport(0, 0, static_cast<GLsizei>(job.columns), static_cast<GLsizei>(job.rows))
                 : coverRowsOf(job.to);
    glBindVertexArray(noVertices_.name());
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
  }

 private:
  static constexpr std::array kSamplers{"source", "earlier", "glow", "ranks", "palette"};

  [[nodiscard]] GLsizei rowsFor(std::size_t count) const {
    return static_cast<GLsizei>((count - 1) / static_cast<std::size_t>(rowLength_) + 1);
  }

  [[nodiscard]] std::unique_ptr<ValueTexture> allocate(std::size_t count) const {
    if (rowsFor(count) > mostRows_)
      throw std::runtime_error("the picture is too large for this graphics driver; make the window smaller");
    std::unique_ptr<ValueTexture> piece(new ValueTexture{count});
    glBindTexture(GL_TEXTURE_2D, piece->texture.name());
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R32UI, rowLength_, rowsFor(count), 0, GL_RED_INTEGER, GL_UNSIGNED_INT,
                 nullptr);
    return piece;
  }

  [[nodiscard]] const ValueTexture& pieceAt(const float* place) const {
    return *std::prev(pieces_.upper_bound(place))->second.lock();
  }
  [[nodiscard]] std::size_t texelAt(const float* place) const {
    return static_cast<std::size_t>(place - pieceAt(place).addresses.values().data());
  }

  void fill(const ValueTexture& piece, std::span<const std::byte> bytes) const {
    const auto count = static_cast<GLsizei>(bytes.size() / sizeof(float));
    const GLsizei rows = count / rowLength_;
    const GLsizei rest = count % rowLength_;
    glBindTexture(GL_TEXTURE_2D, piece.texture.name());
    if (rows > 0)
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, rowLength_, rows, GL_RED_INTEGER, GL_UNSIGNED_INT,
                      bytes.data());
    if (rest > 0)
      glTexSubImage2D(GL_TEXTURE_2D, 0, 0, rows, rest, 1, GL_RED_INTEGER, GL_UNSIGNED_INT,
                      bytes.last(static_cast<std::size_t>(rest) * sizeof(float)).data());
  }

  std::shared_ptr<float> tableOf(std::span<const std::byte> bytes) {
    std::shared_ptr<float> table = bytes.empty() ? nullptr : take(bytes.size() / sizeof(float));
    if (table) fill(pieceAt(table.get()), bytes);
    return table;
  }

  // Every pass of the finish writes three layers.
  void coverRowsOf(const Raster& raster) const {
    glViewport(0, 0, rowLength_,
               rowsFor(texelAt(raster.values) + 3 * std::size_t{raster.columns} * raster.rows));
  }

  void useProgramFor(const PassJob& job, bool drawsPicture) {
    std::map<std::string, int> variant = variantOf(job);
    variant.insert({{"ROW_LENGTH", rowLength_}, {"DRAWS_PICTURE", drawsPicture ? 1 : 0}});
    GlProgram& program = programs_[variant];
    if (program.name() != 0) return glUseProgram(program.name());
    program = buildDrawingProgram("shaders/pass", variant);
    GLint bytes = 0;
    glGetActiveUniformBlockiv(program.name(), 0, GL_UNIFORM_BLOCK_DATA_SIZE, &bytes);
    check(bytes == sizeof(PassJob), "the shader's parameters are laid out as a PassJob");
    glUseProgram(program.name());
    // A variant has only the samplers that it reads.
    for (GLint unit = 0; const char* name : kSamplers)
      glUniform1i(glGetUniformLocation(program.name(), name), unit++);
  }

  GLint rowLength_ = 0;
  GLint mostRows_ = 0;
  GLuint picture_ = 0;
  MemoryPool<ValueTexture> pool_;
  std::map<const float*, std::weak_ptr<ValueTexture>> pieces_;
  GlBufferObject job_ = makeGlBuffer();
  GlFramebuffer frame_ = makeGlFramebuffer();
  GlVertexArray noVertices_ = makeGlVertexArray();
  std::map<std::map<std::string, int>, GlProgram> programs_;
};

}  // namespace

std::unique_ptr<WindowPasses> openFragmentPasses() { return std::make_unique<FragmentPasses>(); }

}  // namespace gb
