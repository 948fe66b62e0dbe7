// Zstandard frames with checksums, written and read a piece at a time.
#pragma once

#include <zstd.h>

#include <vector>

#include "base/files.h"

namespace gb {

// A row of words is one byte, which says how many bytes its greatest needs, and then the lowest byte of every
// word, the next byte of every word, and so on. Like bytes lie together and pack well.
class PackedWriter {
 public:
  PackedWriter(AtomicFile& file, unsigned threads);

  void put(std::string_view bytes) { pack(bytes, ZSTD_e_continue); }
  void putRow(std::span<const std::uint64_t> words);
  void endFrame() { pack({}, ZSTD_e_end); }

 private:
  void pack(std::string_view bytes, ZSTD_EndDirective directive);

  AtomicFile& file_;
  std::unique_ptr<ZSTD_CCtx, decltype(&ZSTD_freeCCtx)> context_;
  std::string packed_;
  std::string row_;
};

// Throws InputError if the file is cut off or damaged.
class PackedReader {
 public:
  explicit PackedReader(std::FILE* file);

  // Each stays valid until the next call.
  std::string_view get(std::size_t count);
  std::span<const std::uint64_t> getRow(std::size_t count);
  // Passes over at most so many bytes to the frame's end, and compares its checksum.
  void endFrame(std::uint64_t mostUnread = 0);
  void requireEnd();

 private:
  // Returns how many bytes it gave, which at a frame's end may be fewer.
  std::size_t unpack(std::span<char> bytes);

  std::FILE* file_;
  std::unique_ptr<ZSTD_DCtx, decltype(&ZSTD_freeDCtx)> context_;
  std::string packed_;
  ZSTD_inBuffer input_{};
  bool frameHasEnded_ = false;
  std::string bytes_;
  std::vector<std::uint64_t> words_;
};

}  // namespace gb
