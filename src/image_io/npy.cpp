#include "image_io/npy.h"

#include <fmt/format.h>

#include <bit>

namespace gb {

void readInterleavedRow(const Layers& layers, std::size_t row, std::span<float> interleaved) {
  const std::size_t count = layers.layerCount();
  std::vector<float> values(layers.size().columns());
  for (std::size_t layer = 0; layer < count; ++layer) {
    layers.readRow(layer, row, values);
    for (std::size_t column = 0; column < values.size(); ++column)
      interleaved[column * count + layer] = values[column];
  }
}

void writeNpy(AtomicFile& file, const Layers& layers) {
  using namespace std::string_view_literals;
  const ImageSize size = layers.size();
  const std::size_t count = layers.layerCount();
  // Version 1.0, and a description of 0x76 bytes, which makes the header 128.
  file.write("\x93NUMPY\x01\x00\x76\x00"sv);
  file.write(fmt::format(
      "{:<117}\n",
      fmt::format("{{'descr': '{}f4', 'fortran_order': False, 'shape': ({}, {}, {}), }}",
                  std::endian::native == std::endian::little ? '<' : '>', size.height, size.width, count)));
  std::vector<float> interleaved(size.columns() * count);
  for (std::size_t row = 0; row < size.rows(); ++row) {
    readInterleavedRow(layers, row, interleaved);
    file.write(interleaved.data(), interleaved.size() * sizeof(float));
  }
}

}  // namespace gb
