#include "image_io/plain_images.h"

#include <stb_image_write.h>

#include <algorithm>

namespace gb {
namespace {

void put(void* file, void* bytes, int count) {
  static_cast<AtomicFile*>(file)->write(bytes, static_cast<std::size_t>(count));
}

struct JpegSink {
  AtomicFile& file;
  std::int64_t dpi;
  std::size_t written = 0;
};

// The encoder cannot be told a density, so the unit and the two numbers in its JFIF header are replaced.
void putJpeg(void* place, void* bytes, int count) {
  constexpr std::size_t kDensityAt = 13;
  JpegSink& sink = *static_cast<JpegSink*>(place);
  const auto high = static_cast<char>(sink.dpi >> 8U);
  const auto low = static_cast<char>(sink.dpi);
  const std::array<char, 5> density{1, high, low, high, low};
  std::string piece(static_cast<const char*>(bytes), static_cast<std::size_t>(count));
  for (char& byte : piece) {
    if (const std::size_t index = sink.written++ - kDensityAt; sink.dpi > 0 && index < density.size())
      byte = density.at(index);
  }
  sink.file.write(piece);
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

void writeJpeg(AtomicFile& file, const Picture& picture, std::int64_t dpi) {
  // Above 90 the encoder keeps colour at full resolution, which thin filaments need.
  constexpr int kQuality = 95;
  JpegSink sink{file, dpi};
  if (stbi_write_jpg_to_func(putJpeg, &sink, widthOf(picture), heightOf(picture), 3,
                             eightBitSamples(picture).data(), kQuality) == 0) {
    file.fail("the JPEG encoder failed");
  }
}

}  // namespace gb
