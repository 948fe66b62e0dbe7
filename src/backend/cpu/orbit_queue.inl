// Orbits that wait until there are enough of them to fill a bundle of vectors.

template <class T>
struct OrbitGroup {
  using M = VectorMaths<T>;

  typename M::Complex c;
  typename M::Complex z;
  // The least squared distance from the view's centre so far.
  typename M::Real nearest;
  typename M::Words tags;
};

// Which parts of an orbit are worth moving, besides c and the tag.
struct Cargo {
  bool z;
  bool nearest;
};

template <class T>
struct OrbitQueue {
  using M = VectorMaths<T>;
  using Real = typename M::Real;
  static constexpr std::size_t kGroup = Real::kCount;
  // Less than a group may wait when another arrives.
  static constexpr std::size_t kCapacity = 2 * kGroup;

  HWY_INLINE void push(const OrbitGroup<T>& group, const typename M::Mask& chosen, Cargo cargo) {
    const std::size_t end = size;
    if (cargo.z) {
      group.z.re.pack(chosen, &zRe[end]);
      group.z.im.pack(chosen, &zIm[end]);
    }
    if (cargo.nearest) group.nearest.pack(chosen, &nearest[end]);
    group.c.re.pack(chosen, &cRe[end]);
    group.c.im.pack(chosen, &cIm[end]);
    size = end + group.tags.pack(chosen, &tags[end]);
  }

  // Takes a group, or all that are left, off the end. Returns their number; their entries start at `size`.
  HWY_INLINE std::size_t pop() {
    const std::size_t count = std::min(size, kGroup);
    size -= count;
    return count;
  }

  [[nodiscard]] HWY_INLINE OrbitGroup<T> popped() const {
    return {{Real::load(&cRe[size]), Real::load(&cIm[size])},
            {Real::load(&zRe[size]), Real::load(&zIm[size])},
            Real::load(&nearest[size]),
            M::Words::load(&tags[size])};
  }

  // Adds an orbit of the other precision.
  template <class Other>
  void adopt(const OrbitQueue<Other>& other, std::size_t index) {
    cRe[size] = static_cast<T>(other.cRe[index]);
    cIm[size] = static_cast<T>(other.cIm[index]);
    zRe[size] = static_cast<T>(other.zRe[index]);
    zIm[size] = static_cast<T>(other.zIm[index]);
    nearest[size] = static_cast<T>(other.nearest[index]);
    tags[size++] = static_cast<uint>(other.tags[index]);
  }

  [[nodiscard]] bool holdsAGroup() const { return size >= kGroup; }

  alignas(64) std::array<T, kCapacity> cRe{};
  std::array<T, kCapacity> cIm{};
  std::array<T, kCapacity> zRe{};
  std::array<T, kCapacity> zIm{};
  std::array<T, kCapacity> nearest{};
  std::array<typename M::Bits, kCapacity> tags{};
  std::size_t size = 0;
};
