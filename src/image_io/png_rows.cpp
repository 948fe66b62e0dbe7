#include "image_io/png_rows.h"

#include <zlib.h>

#include <algorithm>
#include <cmath>

#include "base/parallel.h"

namespace gb {
namespace {

using Bytes = std::vector<std::uint8_t>;

// Each row as its difference from the one above.
Bytes filteredRows(const Picture& picture, const PngStyle& style, std::size_t first, std::size_t end) {
  constexpr std::uint8_t kFilterUp = 2;
  Bytes above(style.samplesInAPixel() * picture.size().columns() * static_cast<std::size_t>(style.depth / 8));
  Bytes own(above.size());
  Bytes filtered((end - first) * (1 + own.size()), kFilterUp);
  if (first > 0) spellPngRow(picture.row(first - 1), style, above);
  for (std::size_t row = first; row < end; ++row, own.swap(above)) {
    spellPngRow(picture.row(row), style, own);
    std::ranges::transform(own, above, &filtered[(row - first) * (1 + own.size()) + 1],
                           std::minus<std::uint8_t>{});
  }
  return filtered;
}

struct PackedBand {
  Bytes bytes;
  uLong checksum = 0;
  std::size_t plainSize = 0;
};

// A band that is not the last ends on a whole byte, so that the next can follow it.
PackedBand packBand(Bytes plain, bool isLast) {
  z_stream stream{};
  // Noise has no repeats worth searching for.
  if (deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, -MAX_WBITS, MAX_MEM_LEVEL, Z_RLE) != Z_OK)
    throw std::bad_alloc();
  constexpr std::size_t kFlushBytes = 16;
  PackedBand band{Bytes(deflateBound(&stream, static_cast<uInt>(plain.size())) + kFlushBytes),
                  adler32_z(1, plain.data(), plain.size()), plain.size()};
  stream.next_in = plain.data();
  stream.avail_in = static_cast<uInt>(plain.size());
  stream.next_out = band.bytes.data();
  stream.avail_out = static_cast<uInt>(band.bytes.size());
  deflate(&stream, isLast ? Z_FINISH : Z_SYNC_FLUSH);
  band.bytes.resize(stream.total_out);
  deflateEnd(&stream);
  return band;
}

std::array<double, 3> sharesOf(Color color) {
  return {color.red / 255.0, color.green / 255.0, color.blue / 255.0};
}

std::uint16_t sampleOf(double share) {
  return static_cast<std::uint16_t>(std::lrint(std::clamp(share, 0.0, 1.0) * UINT16_MAX));
}

}  // namespace

void spellPngRow(std::span<const std::uint16_t> samples, const PngStyle& style,
                 std::span<std::uint8_t> bytes) {
  std::vector<std::uint16_t> clear;
  if (style.clearedBackground) {
    clear.resize(samples.size() / 3 * 4);
    takeOutBackground(samples, *style.clearedBackground, style.depth, clear);
    samples = clear;
  }
  if (style.depth == 8) {
    std::ranges::transform(samples, bytes.begin(), [](std::uint16_t sample) { return toEightBits(sample); });
    return;
  }
  for (std::size_t index = 0; index < samples.size(); ++index) {
    bytes[2 * index] = static_cast<std::uint8_t>(samples[index] >> 8U);
    bytes[2 * index + 1] = static_cast<std::uint8_t>(samples[index]);
  }
}

void packPngRows(const Picture& picture, const PngStyle& style, unsigned threads,
                 const std::function<void(std::span<const std::uint8_t>)>& take) {
  constexpr std::size_t kBandPixels = 1U << 17U;
  constexpr std::size_t kBandsAtOnce = 32;
  const std::size_t rows = picture.size().rows();
  const std::size_t bandRows = kBandPixels / picture.size().columns();
  uLong checksum = 1;
  for (std::size_t start = 0; start < rows; start += kBandsAtOnce * bandRows) {
    std::vector<PackedBand> bands(std::min(kBandsAtOnce, (rows - start + bandRows - 1) / bandRows));
    parallelFor(threads, bands.size(), [&](std::size_t index, unsigned /*thread*/) {
      const std::size_t first = start + index * bandRows;
      bands[index] = packBand(filteredRows(picture, style, first, std::min(first + bandRows, rows)),
                              first + bandRows >= rows);
    });
    for (const PackedBand& band : bands)
      checksum = adler32_combine(checksum, band.checksum, static_cast<z_off_t>(band.plainSize));
    // zlib's header, and its checksum of all that was packed.
    if (start == 0) bands.front().bytes.insert(bands.front().bytes.begin(), {0x78, 0x01});
    if (start + kBandsAtOnce * bandRows >= rows) {
      for (const unsigned shift : {24U, 16U, 8U, 0U})
        bands.back().bytes.push_back(static_cast<std::uint8_t>(checksum >> shift));
    }
    for (const PackedBand& band : bands) take(band.bytes);
  }
}

void takeOutBackground(std::span<const std::uint16_t> opaque, Color background, int depth,
                       std::span<std::uint16_t> clear) {
  const std::array<double, 3> ground = sharesOf(background);
  const double steps = depth == 8 ? UINT8_MAX : UINT16_MAX;
  for (std::size_t pixel = 0; pixel < opaque.size() / 3; ++pixel) {
    std::array<double, 3> changes{};
    double alpha = 0;
    for (std::size_t part = 0; part < 3; ++part) {
      const std::uint16_t sample = opaque[3 * pixel + part];
      changes[part] = (depth == 8 ? toEightBits(sample) : sample) / steps - ground[part];
      if (std::abs(changes[part]) > 1e-9)
        alpha = std::max(alpha, changes[part] / ((changes[part] > 0 ? 1 : 0) - ground[part]));
    }
    alpha = std::max(0.0, std::ceil(alpha * steps - 1e-6) / steps);
    for (std::size_t part = 0; part < 3; ++part)
      clear[4 * pixel + part] = sampleOf(ground[part] + (alpha > 0 ? changes[part] / alpha : 0));
    clear[4 * pixel + 3] = sampleOf(alpha);
  }
}

void layOverBackground(std::span<const std::uint16_t> clear, Color background,
                       std::span<std::uint16_t> opaque) {
  const std::array<double, 3> ground = sharesOf(background);
  for (std::size_t index = 0; index < opaque.size(); ++index) {
    const std::span<const std::uint16_t> pixel = clear.subspan(index / 3 * 4, 4);
    opaque[index] = sampleOf(std::lerp(ground[index % 3], pixel[index % 3] / 65535.0, pixel[3] / 65535.0));
  }
}

}  // namespace gb
