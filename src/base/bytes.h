// Numbers and lists as little-endian bytes, for checkpoints and for messages between processes.
#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <vector>

#include "base/error.h"

namespace gb {

static_assert(std::endian::native == std::endian::little, "values are copied as they lie in memory");

template <class Value>
concept Plain = std::is_trivially_copyable_v<Value>;

template <Plain Value>
std::string_view bytesOf(std::span<const Value> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

inline void requireSound(bool isSound) {
  if (!isSound) throw InputError("the data is damaged");
}

// Of a sum of weights or of light that has been read.
inline bool isAmount(double value) { return value >= 0 && value < 1e100; }

// FNV-1a, which is the same in every build.
inline std::uint64_t fingerprintOf(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001b3;
  return hash;
}

// A list or a text is its 64-bit length, and then its elements.
struct ByteWriter {
  template <Plain... Values>
  ByteWriter& put(const Values&... values) {
    (bytes.append(bytesOf<Values>({&values, 1})), ...);
    return *this;
  }

  template <class List>
  ByteWriter& putList(const List& list) {
    put(std::uint64_t{list.size()}).bytes += bytesOf<typename List::value_type>(list);
    return *this;
  }

  std::string bytes;
};

// Throws InputError if the bytes run out.
class ByteReader {
 public:
  explicit ByteReader(std::string_view bytes) : rest_(bytes) {}

  template <Plain Value>
  Value get() {
    Value value{};
    read(value);
    return value;
  }

  template <Plain... Values>
  void read(Values&... values) {
    (fill(std::span<Values>(&values, 1)), ...);
  }

  template <Plain Value>
  void fill(std::span<Value> values) {
    requireSound(values.size_bytes() <= rest_.size());
    rest_.copy(reinterpret_cast<char*>(values.data()), values.size_bytes());
    rest_.remove_prefix(values.size_bytes());
  }

  template <class List>
  List getList() {
    const auto count = get<std::uint64_t>();
    requireSound(count <= rest_.size() / sizeof(typename List::value_type));
    List list;
    list.resize(count);
    fill(std::span<typename List::value_type>(list));
    return list;
  }

  [[nodiscard]] bool isAtEnd() const { return rest_.empty(); }

 private:
  std::string_view rest_;
};

}  // namespace gb
