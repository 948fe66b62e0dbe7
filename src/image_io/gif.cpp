#include "image_io/gif.h"

#include <gif_lib.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "image_io/color_table.h"

namespace gb {
namespace {

// How the comment that holds the scene starts.
constexpr std::string_view kSceneMark = "greenbrot-scene\n";

int putGifBytes(GifFileType* gif, const GifByteType* bytes, int count) {
  static_cast<AtomicFile*>(gif->UserData)->write(bytes, static_cast<std::size_t>(count));
  return count;
}

int getGifBytes(GifFileType* gif, GifByteType* bytes, int count) {
  return static_cast<int>(
      std::fread(bytes, 1, static_cast<std::size_t>(count), static_cast<std::FILE*>(gif->UserData)));
}

void requireRead(bool isRead) {
  if (!isRead) throw InputError("this is not a sound GIF: it is cut off, damaged or of another format");
}

// Reads a picture or an extension to its end. Returns its text if it is a comment.
std::string readRecord(GifFileType* gif, GifRecordType type) {
  const bool isPicture = type == IMAGE_DESC_RECORD_TYPE;
  int code = 0;
  GifByteType* block = nullptr;
  requireRead(isPicture ? DGifGetImageHeader(gif) == GIF_OK && DGifGetCode(gif, &code, &block) == GIF_OK
                        : DGifGetExtension(gif, &code, &block) == GIF_OK);
  std::string text;
  while (block != nullptr) {
    if (!isPicture && code == COMMENT_EXT_FUNC_CODE && text.size() < kLargestTextFile)
      text.append(reinterpret_cast<const char*>(block + 1), block[0]);
    requireRead((isPicture ? DGifGetCodeNext : DGifGetExtensionNext)(gif, &block) == GIF_OK);
  }
  return text;
}

}  // namespace

GifEncoder::GifEncoder(AtomicFile& file, ImageSize size, std::string_view sceneText,
                       std::optional<double> fps)
    : file_(file),
      fps_(fps),
      gif_(EGifOpen(&file, putGifBytes, nullptr), [](GifFileType* gif) { EGifCloseFile(gif, nullptr); }) {
  if (!gif_) throw std::bad_alloc();
  EGifSetGifVersion(gif_.get(), true);
  require(EGifPutScreenDesc(gif_.get(), static_cast<int>(size.width), static_cast<int>(size.height), 8, 0,
                            nullptr));
  // Some players look for the loop only here, straight after the head.
  if (fps) putLoop();
  require(EGifPutComment(gif_.get(), (std::string(kSceneMark) += sceneText).c_str()));
}

void GifEncoder::putLoop() {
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

std::string readGifScene(const Path& path) {
  const FileHandle file = openToRead(path);
  const std::unique_ptr<GifFileType, void (*)(GifFileType*)> gif(
      DGifOpen(file.get(), getGifBytes, nullptr), [](GifFileType* open) { DGifCloseFile(open, nullptr); });
  for (GifRecordType type{};;) {
    requireRead(gif && DGifGetRecordType(gif.get(), &type) == GIF_OK);
    if (type == TERMINATE_RECORD_TYPE)
      throw InputError("this GIF holds no scene: an earlier greenbrot or another program wrote it");
    if (const std::string text = readRecord(gif.get(), type); text.starts_with(kSceneMark))
      return text.substr(kSceneMark.size());
  }
}

}  // namespace gb
