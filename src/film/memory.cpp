#include "film/memory.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/platform.h"
#include "scene/numbers.h"

namespace gb {

void requireMemory(std::uint64_t bytes, ImageSize image) {
  constexpr std::uint64_t kWorkingBytes = 64U << 20U;
  const std::uint64_t limit = memoryLimitBytes();
  if (bytes + kWorkingBytes <= limit) return;
  throw InputError(fmt::format("{}x{} needs {} of memory, and the limit here is {}", image.width,
                               image.height, describeBytes(static_cast<double>(bytes + kWorkingBytes)),
                               describeBytes(static_cast<double>(limit))),
                   {.key = "image"});
}

void requireRoomBeside(const FilmShape& shape, std::uint64_t otherBytes) {
  const ImageSize image = shape.histograms.front().image;
  requireMemory(shape.bytes() + kPictureBytes * image.pixels() + otherBytes, image);
}

std::shared_ptr<Film> allocateFilm(const FilmShape& shape, std::uint64_t otherBytes) {
  requireRoomBeside(shape, otherBytes);
  return std::make_shared<Film>(shape);
}

}  // namespace gb
