// A large array of numbers that starts as zeros without being written.
#pragma once

#include <cstdint>
#include <memory>
#include <span>

namespace gb {

enum class Contents : std::uint8_t { kZeros, kAny };

// As mapPages(), but freed pieces are cached, since each preview or frame needs the same sizes again.
void* allocatePages(std::size_t bytes, Contents contents);
void freePages(void* pages, std::size_t bytes);

template <class Number>
class PageArray {
 public:
  PageArray() = default;
  explicit PageArray(std::size_t size, Contents contents = Contents::kZeros)
      : values_(static_cast<Number*>(allocatePages(size * sizeof(Number), contents)), Release{size}) {}

  [[nodiscard]] std::span<Number> values() { return {values_.get(), size()}; }
  [[nodiscard]] std::span<const Number> values() const { return {values_.get(), size()}; }
  [[nodiscard]] std::size_t size() const { return values_ ? values_.get_deleter().size : 0; }

 private:
  struct Release {
    std::size_t size;
    void operator()(Number* values) const { freePages(values, size * sizeof(Number)); }
  };
  std::unique_ptr<Number, Release> values_{nullptr, Release{0}};
};

}  // namespace gb
