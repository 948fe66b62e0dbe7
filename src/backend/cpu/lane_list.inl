// Records of a struct whose parts are all `Lanes`, kept a part at a time, so that the chosen lanes of a
// bundle can be packed into full bundles again.

template <class T, class Record>
struct RecordParts {
  using Real = Lanes<T>;
  static constexpr std::size_t kCount = sizeof(Record) / sizeof(Real);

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

template <class T, class Record>
class LaneList {
 public:
  using Real = Lanes<T>;
  using Parts = RecordParts<T, Record>;

  // The spare room takes whole bundles past the end. An odd number of bundles keeps the parts from sharing
  // the cache's sets.
  explicit LaneList(std::size_t capacity)
      : stride_(((capacity / Real::kCount + 2) | 1U) * Real::kCount), values_(Parts::kCount * stride_) {}

  HWY_NOINLINE void push(const Record& record, const LaneMask<T>& chosen) {
    const LaneMask<T> mask = chosen;
    T* end = values_.data() + size_;
    std::size_t count = 0;
    for (std::size_t part = 0; part < Parts::kCount; ++part)
      count = Parts::of(record)[part].pack(mask, end + part * stride_);
    size_ += count;
  }

  // Loads the bundle that starts there, and returns the lanes that hold a record.
  HWY_INLINE LaneMask<T> load(std::size_t first, Record& record) const {
    for (std::size_t part = 0; part < Parts::kCount; ++part)
      Parts::of(record)[part] = Real::load(values_.data() + part * stride_ + first);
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
