// Orbits that wait until there are enough of them to fill a bundle of vectors.

// Calls `use` with each number of the states: either the constant ones, or those that a step changes.
template <class Use, class... States>
HWY_INLINE void forFixedParts(const Use& use, States&... states) {
  use(states.c.re...);
  use(states.c.im...);
}
template <int kPath, class Use, class... States>
HWY_INLINE void forMovingParts(const Use& use, States&... states) {
  use(states.z.re...);
  use(states.z.im...);
  if constexpr (kPath == kProgram) {
    use(states.previous.re...);
    use(states.previous.im...);
  }
}
template <int kPath, class Use, class... States>
HWY_INLINE void forParts(const Use& use, States&... states) {
  forFixedParts(use, states...);
  forMovingParts<kPath>(use, states...);
}

template <class T, int kPath, class Column>
HWY_INLINE OrbitState<Lanes<T>> loadStates(const OrbitState<Column>& columns, std::size_t first) {
  OrbitState<Lanes<T>> states;
  states.previous = {Lanes<T>(0), Lanes<T>(0)};
  forParts<kPath>([&](Lanes<T>& part, const Column& column)
                      GB_INLINE_LAMBDA { part = Lanes<T>::load(&column[first]); },
                  states, columns);
  return states;
}

template <class T>
struct OrbitGroup {
  OrbitState<Lanes<T>> state;
  // The least squared distance from the view's centre so far.
  Lanes<T> nearest;
  typename VectorMaths<T>::Words tags;
};

// Which parts of an orbit are worth moving, besides the fixed ones and the tag.
struct Cargo {
  bool movingParts;
  bool nearest;
};

template <class T, int kPath>
struct OrbitQueue {
  using M = VectorMaths<T>;
  using Real = typename M::Real;
  static constexpr std::size_t kGroup = Real::kCount;
  // Less than a group may wait when another arrives.
  static constexpr std::size_t kCapacity = 2 * kGroup;
  using Column = std::array<T, kCapacity>;

  HWY_INLINE void push(const OrbitGroup<T>& group, const typename M::Mask& chosen, Cargo cargo) {
    const std::size_t end = size;
    const auto pack = [&](const Real& part, Column& column)
                          GB_INLINE_LAMBDA { part.pack(chosen, &column[end]); };
    if (cargo.movingParts) forMovingParts<kPath>(pack, group.state, states);
    if (cargo.nearest) pack(group.nearest, nearest);
    forFixedParts(pack, group.state, states);
    size = end + group.tags.pack(chosen, &tags[end]);
  }

  // Takes a group, or all that are left, off the end. Returns their number; their entries start at `size`.
  HWY_INLINE std::size_t pop() {
    const std::size_t count = std::min(size, kGroup);
    size -= count;
    return count;
  }

  [[nodiscard]] HWY_INLINE OrbitGroup<T> popped() const {
    return {loadStates<T, kPath>(states, size), Real::load(&nearest[size]), M::Words::load(&tags[size])};
  }

  // Adds an orbit of the other precision.
  template <class Other>
  void adopt(const OrbitQueue<Other, kPath>& other, std::size_t index) {
    const auto convert = [&](Column& own, const auto& theirs) { own[size] = static_cast<T>(theirs[index]); };
    forParts<kPath>(convert, states, other.states);
    convert(nearest, other.nearest);
    tags[size++] = static_cast<uint>(other.tags[index]);
  }

  [[nodiscard]] bool holdsAGroup() const { return size >= kGroup; }

  alignas(64) OrbitState<Column> states{};
  Column nearest{};
  std::array<typename M::Bits, kCapacity> tags{};
  std::size_t size = 0;
};
