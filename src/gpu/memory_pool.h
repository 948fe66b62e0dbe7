// Keeps a GPU's memory between renders, since freeing any waits for the whole device.
#pragma once

#include <algorithm>
#include <functional>
#include <memory>
#include <vector>

namespace gb {

// A piece is in use for as long as anyone else holds it.
template <class Memory>
class MemoryPool {
 public:
  using Allocate = std::function<std::unique_ptr<Memory>(std::size_t bytes)>;

  // The smallest unused piece that is large enough. A new one replaces those that are too small.
  std::shared_ptr<Memory> take(std::size_t bytes, const Allocate& allocate) {
    const auto found = std::ranges::find_if(
        pieces_, [&](const Piece& piece) { return isUnused(piece) && piece->size() >= bytes; });
    if (found != pieces_.end()) return *found;
    freeUnused();
    const auto larger =
        std::ranges::find_if(pieces_, [&](const Piece& piece) { return piece->size() > bytes; });
    return *pieces_.insert(larger, allocate(bytes));
  }

  void freeUnused() { std::erase_if(pieces_, isUnused); }

 private:
  using Piece = std::shared_ptr<Memory>;

  static bool isUnused(const Piece& piece) { return piece.use_count() == 1; }

  // By size.
  std::vector<Piece> pieces_;
};

}  // namespace gb
