#include "image_io/png.h"

#include <png.h>

#include <bit>
#include <cmath>
#include <csetjmp>

#include "base/error.h"
#include "image_io/png_rows.h"

namespace gb {
namespace {

constexpr const char* kSceneKeyword = "greenbrot-scene";
constexpr png_uint_32 kLongestSide = 65536;

// Owns libpng's state, and turns its long jumps into return values.
class Libpng {
 public:
  explicit Libpng(bool writes)
      : png((writes ? png_create_write_struct : png_create_read_struct)(PNG_LIBPNG_VER_STRING, this, onError,
                                                                        onWarning)),
        info(png_create_info_struct(png)),
        writes_(writes) {
    if (info == nullptr) throw std::bad_alloc();
  }
  Libpng& operator=(Libpng&&) = delete;
  ~Libpng() {
    writes_ ? png_destroy_write_struct(&png, &info) : png_destroy_read_struct(&png, &info, nullptr);
  }

  // `calls` must hold nothing that has a destructor.
  template <class Calls>
  [[nodiscard]] bool succeeds(const Calls& calls) {
    if (setjmp(png_jmpbuf(png)) != 0) return false;
    calls();
    return true;
  }

  png_structp png;
  png_infop info;
  std::string problem;

 private:
  static void onError(png_structp png, png_const_charp message) {
    static_cast<Libpng*>(png_get_error_ptr(png))->problem = message;
    png_longjmp(png, 1);
  }
  static void onWarning(png_structp /*png*/, png_const_charp /*message*/) {}

  bool writes_;
};

// `row` has room for four samples of each pixel.
void readPixels(Libpng& lib, std::span<std::uint16_t> row, Picture& picture) {
  png_color_16p ground = nullptr;
  const bool isClear =
      png_get_channels(lib.png, lib.info) == 4 && png_get_bKGD(lib.png, lib.info, &ground) != 0;
  const unsigned shift = png_get_bit_depth(lib.png, lib.info) == 16 ? 8 : 0;
  const auto level = [&](png_uint_16 part) { return static_cast<std::uint8_t>(part >> shift); };
  const Color background =
      isClear ? Color{level(ground->red), level(ground->green), level(ground->blue)} : Color{};
  png_set_expand_16(lib.png);
  if (std::endian::native == std::endian::little) png_set_swap(lib.png);
  png_read_update_info(lib.png, lib.info);
  const std::size_t columns = picture.size().columns();
  if (png_get_rowbytes(lib.png, lib.info) != (isClear ? 8 : 6) * columns ||
      png_get_image_height(lib.png, lib.info) != picture.size().rows())
    png_error(lib.png, "it has another size");
  for (std::size_t first = 0; first < picture.samples().size(); first += 3 * columns) {
    const std::span<std::uint16_t> opaque = picture.samples().subspan(first, 3 * columns);
    png_read_row(lib.png, reinterpret_cast<png_bytep>(isClear ? row.data() : opaque.data()), nullptr);
    if (isClear) layOverBackground(row, background, opaque);
  }
  png_read_end(lib.png, lib.info);
}

void describePrint(Libpng& lib, const PngStyle& style) {
  constexpr double kMetresInAnInch = 0.0254;
  const auto perMetre =
      static_cast<png_uint_32>(std::lround(static_cast<double>(style.dpi) / kMetresInAnInch));
  if (style.dpi > 0) png_set_pHYs(lib.png, lib.info, perMetre, perMetre, PNG_RESOLUTION_METER);
  if (!style.clearedBackground) return;
  const auto sample = [&](std::uint8_t level) {
    return style.depth == 8 ? png_uint_16{level} : fromEightBits(level);
  };
  const auto [red, green, blue] = *style.clearedBackground;
  const png_color_16 ground{0, sample(red), sample(green), sample(blue), 0};
  png_set_bKGD(lib.png, lib.info, &ground);
}

}  // namespace

void writePng(AtomicFile& file, const Picture& picture, const PngStyle& style, const std::string& sceneText,
              unsigned threads) {
  const ImageSize size = picture.size();
  std::string keyword = kSceneKeyword;
  std::string text = sceneText;
  png_text chunk{};
  chunk.compression = PNG_ITXT_COMPRESSION_NONE;
  chunk.key = keyword.data();
  chunk.text = text.data();

  Libpng lib(true);
  const auto put = [](png_structp png, png_bytep bytes, std::size_t count) {
    static_cast<AtomicFile*>(png_get_io_ptr(png))->write(bytes, count);
  };
  const bool written = lib.succeeds([&] {
    png_set_write_fn(lib.png, &file, put, [](png_structp) {});
    png_set_IHDR(lib.png, lib.info, static_cast<png_uint_32>(size.width),
                 static_cast<png_uint_32>(size.height), style.depth,
                 style.clearedBackground ? PNG_COLOR_TYPE_RGB_ALPHA : PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
                 PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
    png_set_sRGB(lib.png, lib.info, PNG_sRGB_INTENT_PERCEPTUAL);
    describePrint(lib, style);
    png_set_text(lib.png, lib.info, &chunk, 1);
    png_write_info(lib.png, lib.info);
  });
  if (!written) file.fail(lib.problem);
  const auto putChunk = [&](const char* name, std::span<const png_byte> bytes) {
    if (!lib.succeeds([&] {
          png_write_chunk(lib.png, reinterpret_cast<png_const_bytep>(name), bytes.data(), bytes.size());
        }))
      file.fail(lib.problem);
  };
  packPngRows(picture, style, threads, [&](std::span<const png_byte> bytes) { putChunk("IDAT", bytes); });
  putChunk("IEND", {});
}

std::string readPngScene(const Path& path, Picture* pixels) {
  std::vector<std::uint16_t> clearRow(pixels != nullptr ? 4 * pixels->size().columns() : 0);
  const FileHandle file = openToRead(path);
  Libpng lib(false);
  const bool whole = lib.succeeds([&] {
    png_init_io(lib.png, file.get());
    png_set_user_limits(lib.png, kLongestSide, kLongestSide);
    png_set_chunk_malloc_max(lib.png, kLargestTextFile);
    png_set_chunk_cache_max(lib.png, 32);
    png_set_crc_action(lib.png, PNG_CRC_ERROR_QUIT, PNG_CRC_ERROR_QUIT);
    png_read_info(lib.png, lib.info);
    if (pixels != nullptr) return readPixels(lib, clearRow, *pixels);
    const auto rows = static_cast<png_uint_32>(png_set_interlace_handling(lib.png)) *
                      png_get_image_height(lib.png, lib.info);
    for (png_uint_32 row = 0; row < rows; ++row) png_read_row(lib.png, nullptr, nullptr);
    png_read_end(lib.png, lib.info);
  });
  if (!whole)
    throw InputError(std::feof(file.get()) != 0 ? "the PNG is cut off"
                                                : "this is not a sound PNG: " + lib.problem);

  png_textp chunks = nullptr;
  const int count = png_get_text(lib.png, lib.info, &chunks, nullptr);
  for (const png_text& chunk : std::span(chunks, static_cast<std::size_t>(count))) {
    if (std::string_view(chunk.key) == kSceneKeyword) return chunk.text;
  }
  throw InputError(
      "this PNG holds no scene: greenbrot did not write it, or another program has saved it again");
}

}  // namespace gb
