#include "image_io/gif.h"

#include <gif_lib.h>

#include <algorithm>
#include <cmath>

#include "image_io/color_table.h"

namespace gb {
namespace {

int putGifBytes(GifFileType* gif, const GifByteType* bytes, int count) {
  static_cast<AtomicFile*>(gif->UserData)->write(bytes, static_cast<std::size_t>(count));
  return count;
}

}  // namespace

GifEncoder::GifEncoder(AtomicFile& file, ImageSize size, std::optional<double> fps)
    : file_(file),
      fps_(fps),
      gif_(EGifOpen(&file, putGifBytes, nullptr), [](GifFileType* gif) { EGifCloseFile(gif, nullptr); }) {
  if (!gif_) throw std::bad_alloc();
  EGifSetGifVersion(gif_.get(), true);
  require(EGifPutScreenDesc(gif_.get(), static_cast<int>(size.width), static_cast<int>(size.height), 8, 0,
                            nullptr));
  if (!fps) return;
  constexpr std::string_view kLoopExtension = "NETSCAPE2.0";
  constexpr std::array<GifByteType, 3> kForEver{1, 0, 0};
  require(EGifPutExtensionLeader(gif_.get(), APPLICATION_EXT_FUNC_CODE));
  require(EGifPutExtensionBlock(gif_.get(), kLoopExtension.size(), kLoopExtension.data()));
  require(EGifPutExtensionBlock(gif_.get(), kForEver.size(), kForEver.data()));
  require(EGifPutExtensionTrailer(gif_.get()));
}

void GifEncoder::require(int status) const {
  if (status != GIF_OK) file_.fail("the GIF encoder failed");
}

void GifEncoder::putDelay(double delay) {
  const GraphicsControlBlock control{DISPOSE_DO_NOT, false, static_cast<int>(std::min(delay, 65535.0)),
                                     NO_TRANSPARENT_COLOR};
  std::array<GifByteType, 4> bytes{};
  EGifGCBToExtension(&control, bytes.data());
  require(EGifPutExtension(gif_.get(), GRAPHICS_EXT_FUNC_CODE, bytes.size(), bytes.data()));
  shown_ += delay;
}

void GifEncoder::add(const Picture& picture) {
  if (fps_) {
    // Delays are whole hundredths of a second, rounded so that the errors do not add up. Browsers slow any
    // below 2 down, so a quicker animation keeps its pace by leaving frames out.
    const double owed = std::round(100 * ++frames_ / *fps_) - shown_;
    if (owed <= 0 && shown_ > 0) return;
    putDelay(std::max(owed, 2.0));
  }
  ColorTable table(picture);
  std::array<GifColorType, ColorTable::kSize> colors{};
  std::ranges::transform(table.colors(), colors.begin(),
                         [](Color color) { return GifColorType{color.red, color.green, color.blue}; });
  const ColorMapObject map{ColorTable::kSize, 8, false, colors.data()};
  require(EGifPutImageDesc(gif_.get(), 0, 0, gif_->SWidth, gif_->SHeight, false, &map));
  // In an animation, the pattern would crawl.
  std::vector<GifPixelType> indices = table.indicesOf(picture, !fps_);
  for (std::size_t row = 0; row < picture.size().rows(); ++row)
    require(EGifPutLine(gif_.get(), &indices[row * picture.size().columns()], gif_->SWidth));
}

}  // namespace gb
