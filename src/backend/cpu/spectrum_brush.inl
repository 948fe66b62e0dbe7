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
  // Of its orbits, if note() is to pack them.
  alignas(64) typename M::Words orbitTags;
  // Of the hits that were packed before. Their counters do not fit the cache.
  HitSink::Trickle<Bits> trickle;

  // `findsHalfBuffer` is for odd passes, if only some pixels have one. Hits are tallied if it `learns`.
  HWY_INLINE void begin(const typename M::OrbitState& start, bool findsHalfBuffer, bool learns) {
    c_ = start.c;
    if (needsMoves(setup_.spectrum)) points_ = {start.z, start.z};
    findsHalfBuffer_ = findsHalfBuffer;
    learns_ = learns;
    isPlain_ = setup_.view.tilted == 0 && setup_.view.mirror != kMirrorBoth && !learns && !findsHalfBuffer;
    dither_ = M::ditherAt(start.c);
    hits_ = Real(0);
  }

  // After begin(), and once escapeTimes is filled.
  HWY_INLINE void noteEscapeTimes() {
    if (isSameAlongAnOrbit(setup_.spectrum)) findPlaces();
  }

  // Takes the points of the next step. Packs the counters of those in view, and their tags unless that is
  // null, and returns their number.
  HWY_INLINE std::size_t note(const Complex& z, const Mask& alive, int step, int visits, Bits* counters,
                              Bits* tags) {
    const Projection<T>& view = setup_.view;
    const bool isSeen = visits != 0 && (view.watchesDistance == 0 || isNear(z, alive));
    const bool isPlain = isPlain_ && tags == nullptr;
    const std::size_t count = (this->*findLayers_)(z, alive, step, isSeen, isPlain ? counters : nullptr);
    return isSeen && !isPlain ? packAny(z, alive, visits, counters, tags) : count;
  }

  [[nodiscard]] HWY_INLINE const Real& hits() const { return hits_; }

 private:
  HWY_NOINLINE void findPlaces() {
    place_ =
        M::placeInSpectrum(setup_.spectrum, c_, M::movesFrom(c_), Real(1), Real::load(escapeTimes.data()));
  }

  HWY_INLINE void addAFew() { trickle.template goOn<(Real::kCount + 3) / 4>(); }

  [[nodiscard]] HWY_NOINLINE bool isNear(const Complex& z, const Mask& alive) const {
    const Projection<T>& view = setup_.view;
    return (alive && M::squaredDistanceFromView(view, M::plotted(view, z, c_)) <= Real(view.reachSquared))
        .any();
  }

  // Each value has a function of its own, which keeps its numbers in registers. Given `counters`, it also
  // packs them in the plainest way, which fills the time that the layers wait for a division.
  template <int kBy>
  HWY_NOINLINE std::size_t findLayers(const Complex& z, const Mask& alive, int step, bool isSeen,
                                      Bits* counters) {
    const SpectrumScale spectrum{kBy, setup_.spectrum.scale, setup_.spectrum.offset, 0};
    const auto turn = static_cast<std::size_t>(step % 2);
    const typename M::Moves moves{M::subtract(z, points_[1 - turn]),
                                  M::subtract(points_[1 - turn], points_[turn])};
    if (needsMoves(spectrum)) points_[turn] = z;
    if (!isSeen) return 0;
    Real place = place_;
    if (kBy == kByStep) {
      place = Real(M::One::placeInSpectrum(spectrum, {}, {}, static_cast<T>(step), 0));
    } else if (!isSameAlongAnOrbit(spectrum)) {
      place = M::placeInSpectrum(spectrum, c_, moves, Real(step), Real::load(escapeTimes.data()));
    }
    addAFew();
    addAFew();
    const Projection<T>& view = setup_.view;
    const typename M::Spot spot = spotter_.spotOf(M::mirrored(view, z));
    const typename M::Words pixels = M::pixelOf(view, spot);
    const Mask hit = alive && M::isInView(view, spot);
    addAFew();
    const Real layers = M::layerAt(place, dither_, Real(step));
    addAFew();
    if (counters != nullptr) return M::countersOf(setup_.counters, pixels, false, layers).pack(hit, counters);
    layers_ = layers;
    return 0;
  }

  using FindLayers = std::size_t (SpectrumBrush::*)(const Complex&, const Mask&, int, bool, Bits*);
  static FindLayers finderFor(int by) {
    const std::array<FindLayers, 8> finders{nullptr,
                                            &SpectrumBrush::findLayers<kByOrigin>,
                                            &SpectrumBrush::findLayers<kByStep>,
                                            &SpectrumBrush::findLayers<kByProgress>,
                                            &SpectrumBrush::findLayers<kByOrigin>,
                                            &SpectrumBrush::findLayers<kBySpeed>,
                                            &SpectrumBrush::findLayers<kByDirection>,
                                            &SpectrumBrush::findLayers<kByTurn>};
    return finders.at(static_cast<std::size_t>(by));
  }

  HWY_NOINLINE std::size_t packAny(const Complex& z, const Mask& alive, int visits, Bits* counters,
                                   Bits* tags) {
    const Projection<T>& view = setup_.view;
    Complex point = M::plotted(view, z, c_);
    std::size_t count = 0;
    for (int images = view.mirror == kMirrorBoth ? 2 : 1; images > 0; --images, point = M::conjugate(point)) {
      const typename M::Spot spot = M::spotOf(view, point);
      const Mask hit = alive && M::isInView(view, spot);
      if (learns_) hits_ = M::select(hit, hits_ + Real(visits), hits_);
      if (tags != nullptr) orbitTags.pack(hit, tags + count);
      count += M::countersOf(setup_.counters, M::pixelOf(view, spot), findsHalfBuffer_, layers_)
                   .pack(hit, counters + count);
    }
    return count;
  }

  // The allocator is compiled for no instruction set, and would not know what the vectors need.
  alignas(64) Complex c_;
  // The last two, of an even and of an odd step.
  std::array<Complex, 2> points_;
  Real dither_;
  Real place_;
  Real layers_;
  Real hits_;
  const TraceSetup<T>& setup_;
  Spotter<T> spotter_{setup_.view};
  FindLayers findLayers_ = finderFor(setup_.spectrum.by);
  bool findsHalfBuffer_ = false;
  bool learns_ = false;
  bool isPlain_ = false;
};
