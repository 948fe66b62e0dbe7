#include "checkpoint/packed_stream.h"

#include <algorithm>
#include <numeric>

#include "base/bytes.h"

namespace gb {
namespace {

// A frame that asked for a larger window could make the reader allocate much.
constexpr int kLargestWindowLog = 23;
constexpr unsigned kMostPackingThreads = 4;

}  // namespace

PackedWriter::PackedWriter(AtomicFile& file, unsigned threads)
    : file_(file), context_(ZSTD_createCCtx(), ZSTD_freeCCtx), packed_(ZSTD_CStreamOutSize(), '\0') {
  if (!context_) throw std::bad_alloc();
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_compressionLevel, 1);
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
  // Any number above 0 gives the same bytes.
  ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_nbWorkers,
                         static_cast<int>(std::clamp(threads, 1U, kMostPackingThreads)));
}

void PackedWriter::pack(std::string_view bytes, ZSTD_EndDirective directive) {
  ZSTD_inBuffer input{bytes.data(), bytes.size(), 0};
  for (bool isDone = false; !isDone;) {
    ZSTD_outBuffer output{packed_.data(), packed_.size(), 0};
    const std::size_t pending = ZSTD_compressStream2(context_.get(), &output, &input, directive);
    if (ZSTD_isError(pending) != 0) file_.fail(ZSTD_getErrorName(pending));
    file_.write(packed_.data(), output.pos);
    isDone = directive == ZSTD_e_end ? pending == 0 : input.pos == input.size;
  }
}

void PackedWriter::putRow(std::span<const std::uint64_t> words) {
  const std::uint64_t bits = std::reduce(words.begin(), words.end(), std::uint64_t{0}, std::bit_or{});
  const std::size_t width = (static_cast<std::size_t>(std::bit_width(bits)) + 7) / 8;
  row_.resize(1 + width * words.size());
  row_[0] = static_cast<char>(width);
  for (std::size_t byte = 0; byte < width; ++byte) {
    std::ranges::transform(words, &row_[1 + byte * words.size()],
                           [byte](std::uint64_t word) { return static_cast<char>(word >> (8 * byte)); });
  }
  put(row_);
}

PackedReader::PackedReader(std::FILE* file)
    : file_(file), context_(ZSTD_createDCtx(), ZSTD_freeDCtx), packed_(ZSTD_DStreamInSize(), '\0') {
  if (!context_) throw std::bad_alloc();
  ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, kLargestWindowLog);
}

std::size_t PackedReader::unpack(std::span<char> bytes) {
  ZSTD_outBuffer output{bytes.data(), bytes.size(), 0};
  while (output.pos < output.size && !frameHasEnded_) {
    if (input_.pos == input_.size)
      input_ = {packed_.data(), std::fread(packed_.data(), 1, packed_.size(), file_), 0};
    const std::size_t before = output.pos;
    const std::size_t pending = ZSTD_decompressStream(context_.get(), &output, &input_);
    requireSound(ZSTD_isError(pending) == 0);
    frameHasEnded_ = pending == 0;
    if (!frameHasEnded_ && input_.size == 0 && output.pos == before) throw InputError("the file is cut off");
  }
  return output.pos;
}

std::string_view PackedReader::get(std::size_t count) {
  // In pieces, so that memory is spent only on bytes that are really there.
  constexpr std::size_t kPiece = 1U << 20U;
  for (std::size_t had = 0; had < count; had += kPiece) {
    const std::size_t piece = std::min(kPiece, count - had);
    bytes_.resize(std::max(bytes_.size(), had + piece));
    requireSound(unpack(std::span(bytes_).subspan(had, piece)) == piece);
  }
  return std::string_view(bytes_).substr(0, count);
}

std::span<const std::uint64_t> PackedReader::getRow(std::size_t count) {
  const std::size_t width = static_cast<unsigned char>(get(1).front());
  requireSound(width <= sizeof(std::uint64_t));
  const std::string_view bytes = get(width * count);
  words_.assign(count, 0);
  for (std::size_t byte = 0; byte < width; ++byte) {
    std::ranges::transform(words_, bytes.substr(byte * count), words_.begin(),
                           [byte](std::uint64_t word, char part) {
                             return word | std::uint64_t{static_cast<unsigned char>(part)} << (8 * byte);
                           });
  }
  return words_;
}

void PackedReader::endFrame(std::uint64_t mostUnread) {
  bytes_.resize(std::max(bytes_.size(), ZSTD_DStreamOutSize()));
  for (std::uint64_t unread = 0; !frameHasEnded_;) {
    unread += unpack(bytes_);
    requireSound(unread <= mostUnread);
  }
  frameHasEnded_ = false;
}

void PackedReader::requireEnd() { requireSound(input_.pos == input_.size && std::fgetc(file_) == EOF); }

}  // namespace gb
