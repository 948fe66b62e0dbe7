// Follows a bundle of orbits point by point, and finds the counters of a spectrum that they add to. It is
// compiled once for all formulas.

template <class T>
class SpectrumBrush {
 public:
  using M = VectorMaths<T>;
  using Real = typename M::Real;
  using Mask = typename M::Mask;
  using Complex = typename M::Complex;
  using Bits = typename M::Bits;

  explicit SpectrumBrush(const TraceSetup<T>& setup) : setup_(setup) {}

  // Of the next bundle, if the spectrum needsEscapeTime().
  std::array<T, Real::kCount> escapeTimes{};

  HWY_NOINLINE void begin(const OrbitGroup<T>& group, bool odd) {
    group_ = group;
    odd_ = odd;
    moves_ = M::movesFrom(M::realComplex(Real(0)));
    dither_ = M::ditherAt(group.state.c);
    hits_ = Real(0);
    if (isSameAlongAnOrbit(setup_.spectrum)) place_ = placeAt(Real(1));
  }

  // Takes the points of the next step. Packs the counters of those in view, and their tags unless that is
  // null, and returns their number.
  HWY_NOINLINE std::size_t note(const Complex& z, const Mask& alive, int step, int visits, Bits* counters,
                                Bits* tags) {
    const Projection<T>& view = setup_.view;
    if (needsMoves(setup_.spectrum)) {
      M::noteMove(moves_, group_.state.z, z);
      group_.state.z = z;
    }
    if (visits == 0) return 0;
    Complex point = M::plotted(view, z, group_.state.c);
    if (view.watchesDistance != 0 &&
        !(alive && M::squaredDistanceFromView(view, point) <= Real(view.reachSquared)).any())
      return 0;
    const Real layers =
        M::layerAt(isSameAlongAnOrbit(setup_.spectrum) ? place_ : placeAt(Real(step)), dither_, Real(step));
    std::size_t count = 0;
    for (int images = view.mirror == kMirrorBoth ? 2 : 1; images > 0; --images, point = M::conjugate(point)) {
      const typename M::Spot spot = M::spotOf(view, point);
      const Mask hit = alive && M::isInView(view, spot);
      hits_ = M::select(hit, hits_ + Real(visits), hits_);
      if (tags != nullptr) group_.tags.pack(hit, tags + count);
      count +=
          M::countersOf(setup_.counters, M::pixelOf(view, spot), odd_, layers).pack(hit, counters + count);
    }
    return count;
  }

  [[nodiscard]] HWY_INLINE const Real& hits() const { return hits_; }

 private:
  [[nodiscard]] HWY_INLINE Real placeAt(const Real& step) const {
    return M::placeInSpectrum(setup_.spectrum, group_.state.c, moves_, step, Real::load(escapeTimes.data()));
  }

  // The allocator is compiled for no instruction set, and would not know what the vectors need.
  alignas(64) OrbitGroup<T> group_;
  typename M::Moves moves_;
  Real dither_;
  Real place_;
  Real hits_;
  const TraceSetup<T>& setup_;
  bool odd_ = false;
};
