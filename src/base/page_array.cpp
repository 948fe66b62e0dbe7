#include "base/page_array.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <mutex>
#include <utility>

#include "base/platform.h"

namespace gb {
namespace {

constexpr std::size_t kLargestKept = 48U << 20U;
constexpr std::size_t kMostKeptBytes = 112U << 20U;

struct Piece {
  void* pages = nullptr;
  std::size_t bytes = 0;
};

// It is never destroyed, so an array may be freed at any time. The latest piece is first.
struct KeptPieces {
  std::mutex mutex;
  std::array<Piece, 64> pieces;
};

KeptPieces& keptPieces() {
  static KeptPieces& kept = *new KeptPieces;
  return kept;
}

// Previews change their size a little all the time, and fresh pages are slow to clear.
std::size_t keptSizeOf(std::size_t bytes) {
  const std::size_t unit = std::max<std::size_t>(1, std::bit_floor(bytes) / 4);
  return bytes > kLargestKept ? bytes : (bytes + unit - 1) / unit * unit;
}

void* takeKept(std::size_t bytes) {
  auto& [mutex, pieces] = keptPieces();
  const std::scoped_lock lock(mutex);
  const auto found = std::ranges::find(pieces, bytes, &Piece::bytes);
  if (found == pieces.end()) return nullptr;
  std::rotate(found, found + 1, pieces.end());
  return std::exchange(pieces.back(), {}).pages;
}

void keepAtMost(std::size_t bytes, Piece latest = {}) {
  auto& [mutex, pieces] = keptPieces();
  const std::scoped_lock lock(mutex);
  std::size_t total = 0;
  for (Piece& piece : pieces) {
    std::swap(piece, latest);
    total += piece.bytes;
    if (total > bytes && piece.pages != nullptr) {
      unmapPages(piece.pages, piece.bytes);
      piece = {};
    }
  }
  if (latest.pages != nullptr) unmapPages(latest.pages, latest.bytes);
}

}  // namespace

void* allocatePages(std::size_t bytes, Contents contents) {
  if (void* pages = takeKept(keptSizeOf(bytes)))
    return contents == Contents::kZeros ? std::memset(pages, 0, bytes) : pages;
  // What is kept must not add to a large picture's peak.
  if (bytes > kLargestKept) keepAtMost(0);
  try {
    return mapPages(keptSizeOf(bytes));
  } catch (const std::bad_alloc&) {
    keepAtMost(0);
    return mapPages(keptSizeOf(bytes));
  }
}

void freePages(void* pages, std::size_t bytes) {
  if (bytes == 0 || bytes > kLargestKept) return unmapPages(pages, bytes);
  keepAtMost(kMostKeptBytes, {pages, keptSizeOf(bytes)});
}

}  // namespace gb
