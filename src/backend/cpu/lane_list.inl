// Records of a struct whose parts are all `Lanes`, kept a part at a time, so that the chosen lanes of a
// bundle can be packed into full bundles again.

// A bit for each part of a record.
using PartSet = std::uint64_t;

// The parts of a member, from its offset and its size.
template <class T>
constexpr PartSet partsAt(std::size_t offset, std::size_t size) {
  return ((PartSet{1} << (size / sizeof(Lanes<T>))) - 1) << (offset / sizeof(Lanes<T>));
}

// Only programs move the z before, and what goes with it.
template <class T, int kPath>
constexpr PartSet memoryAt(std::size_t offset, std::size_t size) {
  return kPath == kProgram ? 0 : partsAt<T>(offset, size);
}

template <class T, class Record, PartSet kUnused = 0>
struct RecordParts {
  using Real = Lanes<T>;
  // NOLINTNEXTLINE(bugprone-sizeof-expression): a record may be a single part.
  static constexpr std::size_t kCount = sizeof(Record) / sizeof(Real);
  static_assert(kCount < 64);
  // The indices of those that are worth moving.
  static constexpr auto kUsed = [] {
    std::array<std::uint8_t, kCount - std::popcount(kUnused)> used{};
    for (std::size_t part = 0, count = 0; part < kCount; ++part) {
      if ((kUnused >> part & 1U) == 0) used[count++] = static_cast<std::uint8_t>(part);
    }
    return used;
  }();

  HWY_INLINE static const Real* of(const Record& record) { return reinterpret_cast<const Real*>(&record); }
  HWY_INLINE static Real* of(Record& record) { return reinterpret_cast<Real*>(&record); }

  HWY_INLINE static T get(const Record& record, std::size_t part, std::size_t lane) {
    T value;
    std::memcpy(&value, reinterpret_cast<const std::byte*>(of(record) + part) + lane * sizeof(T), sizeof(T));
    return value;
  }
  HWY_INLINE static void set(Record& record, std::size_t part, std::size_t lane, T value) {
    std::memcpy(reinterpret_cast<std::byte*>(of(record) + part) + lane * sizeof(T), &value, sizeof(T));
  }
};

template <class T, class Record, PartSet kUnused = 0>
class LaneList {
 public:
  using Real = Lanes<T>;
  using Parts = RecordParts<T, Record, kUnused>;

  // Whole bundles may spill past the end. An odd count of them keeps the parts in different cache sets.
  explicit LaneList(std::size_t capacity)
      : stride_(((capacity / Real::kCount + 2) | 1U) * Real::kCount), values_(Parts::kCount * stride_) {}

  HWY_NOINLINE void push(const Record& record, const LaneMask<T>& chosen) {
    const LaneMask<T> mask = chosen;
    T* end = values_.data() + size_;
    const std::size_t stride = stride_;
    std::size_t count = 0;
    for (const std::size_t part : Parts::kUsed)
      count = Parts::of(record)[part].pack(mask, end + part * stride);
    size_ += count;
  }

  // Loads the bundle that starts there, and returns the lanes that hold a record.
  HWY_INLINE LaneMask<T> load(std::size_t first, Record& record) const {
    GB_UNROLL for (const std::size_t part : Parts::kUsed) Parts::of(record)[part] =
        Real::load(values_.data() + part * stride_ + first);
    return LaneMask<T>::first(size_ - first);
  }

  [[nodiscard]] T at(std::size_t part, std::size_t index) const { return values_[part * stride_ + index]; }
  [[nodiscard]] std::size_t size() const { return size_; }
  void truncate(std::size_t size) { size_ = size; }

 private:
  std::size_t stride_;
  std::vector<T> values_;
  std::size_t size_ = 0;
};
