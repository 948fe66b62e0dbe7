#include "io/plain_images.h"

#include <gif_lib.h>
#include <stb_image_write.h>

#include <algorithm>

#include "io/color_table.h"

namespace gb {
namespace {

void put(void* file, void* bytes, int count) {
  static_cast<AtomicFile*>(file)->write(bytes, static_cast<std::size_t>(count));
}

int widthOf(const Picture& picture) { return static_cast<int>(picture.size().width); }
int heightOf(const Picture& picture) { return static_cast<int>(picture.size().height); }

}  // namespace

std::vector<std::uint8_t> eightBitSamples(const Picture& picture) {
  std::vector<std::uint8_t> bytes(picture.samples().size());
  std::ranges::transform(picture.samples(), bytes.begin(), toEightBits);
  return bytes;
}

void writeBmp(AtomicFile& file, const Picture& picture) {
  if (stbi_write_bmp_to_func(put, &file, widthOf(picture), heightOf(picture), 3,
                             eightBitSamples(picture).data()) == 0) {
    file.fail("the BMP encoder failed");
  }
}

void writeJpeg(AtomicFile& file, const Picture& picture) {
  // Above 90 the encoder keeps colour at full resolution, which thin filaments need.
  constexpr int kQuality = 95;
  if (stbi_write_jpg_to_func(put, &file, widthOf(picture), heightOf(picture), 3,
                             eightBitSamples(picture).data(), kQuality) == 0) {
    file.fail("the JPEG encoder failed");
  }
}

void writeGif(AtomicFile& file, const Picture& picture) {
  const ColorTable table(picture);
  std::array<GifColorType, ColorTable::kSize> colors{};
  std::ranges::transform(table.colors(), colors.begin(),
                         [](Color color) { return GifColorType{color.red, color.green, color.blue}; });
  const ColorMapObject map{ColorTable::kSize, 8, false, colors.data()};

  const auto output = [](GifFileType* gif, const GifByteType* bytes, int count) {
    static_cast<AtomicFile*>(gif->UserData)->write(bytes, static_cast<std::size_t>(count));
    return count;
  };
  const auto close = [](GifFileType* gif) { EGifCloseFile(gif, nullptr); };
  const std::unique_ptr<GifFileType, decltype(close)> gif(EGifOpen(&file, output, nullptr), close);
  bool sound =
      gif && EGifPutScreenDesc(gif.get(), widthOf(picture), heightOf(picture), 8, 0, &map) == GIF_OK &&
      EGifPutImageDesc(gif.get(), 0, 0, widthOf(picture), heightOf(picture), false, nullptr) == GIF_OK;
  std::vector<GifPixelType> indices(picture.size().columns());
  for (std::size_t row = 0; sound && row < picture.size().rows(); ++row) {
    for (std::size_t column = 0; column < indices.size(); ++column)
      indices[column] = table.indexOf(picture.row(row).subspan(3 * column, 3));
    sound = EGifPutLine(gif.get(), indices.data(), widthOf(picture)) == GIF_OK;
  }
  if (!sound) file.fail("the GIF encoder failed");
}

}  // namespace gb
