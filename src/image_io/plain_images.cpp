#include "image_io/plain_images.h"

#include <stb_image_write.h>

#include <algorithm>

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

}  // namespace gb
