// Replays orbits that a channel takes, and adds their points to the histogram.

template <class T, int kPath>
class Painter {
 public:
  using M = VectorMaths<T>;
  using Real = typename M::Real;
  using Mask = typename M::Mask;
  using Complex = typename M::Complex;
  using Words = typename M::Words;

  Painter(const TraceSetup<T>& setup, HitSink& sink) : setup_(setup), sink_(sink) {}

  // Runs `count` orbits that ended in `stage` and were just popped off `queue`, each until it escapes or the
  // stretches end. They go on from their z, or from the start if the first stretch does. If the batch learns
  // or promotes, the queue's entries then hold the last state, and hits() each one's hits.
  HWY_NOINLINE void paint(OrbitQueue<T, kPath>& queue, std::size_t count, std::span<const Stretch> stretches,
                          Stage stage, const BatchWork& work) {
    OrbitGroup<T> group = queue.popped();
    if (stretches.front().begin == 0) group.state = stepper().startAt(group.state.c);
    Replay replay{group, stepper().driveAt(group.state.c), Mask::first(count), Real(0),
                  setup_.counting.anti != 0 ? stage.end : stage.begin};
    const auto* tags = &queue.tags[queue.size];
    const bool alike = M::shareLowBits(group.tags, tags[0], kWeightShiftBits, replay.alive);
    const bool isPlain = isPlainIn(work);
    const bool isSpectrum = setup_.spectrum.by != kByNothing;
    const bool odd = isSpectrum ? beginSpectrum(group.state, work) : work.batch.firstPass % 2 == 1;
    if (isSpectrum) {
      brush_.noteEscapeTimes();
      brush_.orbitTags = group.tags;
    }
    for (const Stretch& stretch : stretches) {
      if (stretch.visits == 0 && !isSpectrum) {
        pass(replay, stretch, work.stop);
        continue;
      }
      const bool packsTags = !alike || setup_.view.watchesDistance != 0;
      if (stretch.visits != 0)
        aimAt({static_cast<std::uint64_t>(stretch.visits) << (packsTags ? 0 : weightShiftOfTag(tags[0])),
               stage.plane, odd, packsTags});
      if (isSpectrum) {
        drawSpectrum(replay, stretch, work.stop);
      } else if (setup_.view.watchesDistance != 0) {
        draw<Hits::kRare>(replay, stretch, work.stop);
      } else if (alike) {
        isPlain ? draw<Hits::kPlain>(replay, stretch, work.stop)
                : draw<Hits::kAlike>(replay, stretch, work.stop);
      } else {
        draw<Hits::kMixed>(replay, stretch, work.stop);
      }
    }
    if (work.batch.learning == 0 && setup_.counting.promotes == 0) return;
    forMovingParts<kPath>([&](const Real& part, auto& column)
                              GB_INLINE_LAMBDA { part.store(&column[queue.size]); },
                          replay.group.state, queue.states);
    replay.hits.store(hits_.data());
  }

  // For a spectrum, before paint(). The orbits must have their z from the beginning of their last stage.
  HWY_NOINLINE void findEscapeTimes(const OrbitQueue<T, kPath>& queue, std::size_t count, Stage stage,
                                    const std::stop_token& stop) {
    typename M::OrbitState state = queue.popped().state;
    if (stage.begin == 0) state = stepper().startAt(state.c);
    const typename M::Drive drive = stepper().driveAt(state.c);
    Mask alive = Mask::first(count);
    Real times(stage.end);
    for (int k = stage.begin + 1;
         k < stage.end && alive.any() && (k % kStepsPerLook != 0 || !stop.stop_requested()); ++k) {
      stepper().advance(state, drive);
      const Mask within = stepper().goesOn(state);
      times = M::select(alive.without(within), Real(k), times);
      alive = alive && within;
    }
    times.store(escapeTimes().data());
  }
  std::span<T> escapeTimes() { return brush_.escapeTimes; }

  // Most bundles escape whole within a few steps, so they can be painted without being traced first. Returns
  // false, having added nothing, if an orbit of the full bundle that was just popped outlasts `opening`.
  HWY_NOINLINE bool paintIfAllEscape(const OrbitQueue<T, kPath>& queue, Stage opening,
                                     const BatchWork& work) {
    const OrbitGroup<T> group = queue.popped();
    const auto tag = queue.tags[queue.size];
    Mask alive = Mask::first(Real::kCount);
    if (!isPlainIn(work) || !M::shareLowBits(group.tags, tag, kWeightShiftBits, alive)) return false;
    if (setup_.spectrum.by != kByNothing) return paintSpectrumIfAllEscape(queue, opening, work);
    aimAt({std::uint64_t{1} << weightShiftOfTag(tag), opening.plane, work.batch.firstPass % 2 == 1, false});
    const Projection<T>& view = setup_.view;
    typename M::OrbitState state = stepper().startAt(group.state.c);
    const typename M::Drive drive = stepper().driveAt(state.c);
    std::size_t hitCount = hitCount_;
    for (int k = 0; alive.any(); ++k) {
      if (k == opening.end) return false;
      stepper().advance(state, drive);
      if (k >= setup_.counting.skip) {
        const typename M::Spot spot = spotter_.spotOf(M::mirrored(view, state.z));
        hitCount += M::pixelOf(view, spot).pack(alive && M::isInView(view, spot), &pixels_[hitCount]);
      }
      alive = alive && stepper().goesOn(state);
    }
    hitCount_ = hitCount;
    if (hitCount >= kHitsPerFlush) flush();
    return true;
  }

  // Hits wait until there are many of one kind, or until this is called.
  HWY_NOINLINE void flush() {
    sink_.add(waitingFrom(brush_.trickle.added()), aim_.plane, aim_.odd);
    forgetHits();
  }

  static constexpr int kLongestOpening = 18;

  [[nodiscard]] float hits(std::size_t lane) const { return static_cast<float>(hits_[lane]); }

 private:
  [[nodiscard]] HWY_INLINE typename M::template Stepper<kPath> stepper() const { return {setup_.dynamics}; }

  // Where the waiting hits go.
  struct Aim {
    std::uint64_t weight = 0;
    int plane = 0;
    bool odd = false;
    bool packsTags = false;

    bool operator==(const Aim&) const = default;
  };

  HWY_INLINE void aimAt(const Aim& aim) {
    if (aim == aim_) return;
    if (hitCount_ > 0) flush();
    aim_ = aim;
    forgetHits();
  }

  [[nodiscard]] HWY_INLINE HitSink::Hits<typename M::Bits> waitingFrom(std::size_t first) const {
    return {&pixels_[first], aim_.packsTags ? &tags_[first] : nullptr, hitCount_ - first, aim_.weight};
  }

  HWY_INLINE void forgetHits() {
    hitCount_ = 0;
    brush_.trickle = {sink_, waitingFrom(0), aim_.plane, aim_.odd};
  }

  [[nodiscard]] HWY_INLINE bool isPlainIn(const BatchWork& work) const {
    return setup_.view.tilted == 0 && setup_.view.mirror != kMirrorBoth && work.batch.learning == 0;
  }

  struct Replay {
    OrbitGroup<T> group;
    typename M::Drive drive;
    Mask alive;
    Real hits;
    // No orbit ends in so many steps.
    int safeSteps;
  };

  static constexpr std::size_t kHitsPerFlush = 2048;
  static constexpr std::size_t kHitCapacity =
      kHitsPerFlush + (kLongestOpening + 1) * Real::kCount + HitSink::kLookAhead;

  static constexpr int kStepsPerLook = 4096;

  enum class Hits : std::uint8_t {
    // Most steps miss the view.
    kRare,
    // The orbits' weights differ.
    kMixed,
    kAlike,
    // Alike, and also untilted, drawn once and not tallied: most of a wide view's work.
    kPlain,
  };

  HWY_INLINE void pass(Replay& replay, Stretch stretch, const std::stop_token& stop) const {
    for (int k = stretch.begin; k < stretch.end && replay.alive.any(); ++k) {
      if (k % kStepsPerLook == 0 && stop.stop_requested()) return;
      stepper().advance(replay.group.state, replay.drive);
      replay.alive = replay.alive && stepper().goesOn(replay.group.state);
    }
  }

  template <Hits kHits>
  [[nodiscard]] HWY_INLINE Complex pointOf(const typename M::OrbitState& state) const {
    return kHits == Hits::kPlain ? M::mirrored(setup_.view, state.z)
                                 : M::plotted(setup_.view, state.z, state.c);
  }

  template <Hits kHits>
  HWY_INLINE void draw(Replay& replay, Stretch stretch, const std::stop_token& stop) {
    constexpr bool kPacksTags = kHits == Hits::kRare || kHits == Hits::kMixed;
    const Projection<T>& view = setup_.view;
    typename M::OrbitState state = replay.group.state;
    Mask alive = replay.alive;
    std::size_t hitCount = hitCount_;
    const auto note = [&](const Complex& point) GB_INLINE_LAMBDA {
      const typename M::Spot spot = spotter_.spotOf(point);
      const Mask hit = alive && M::isInView(view, spot);
      if (kHits != Hits::kPlain)
        replay.hits = M::select(hit, replay.hits + Real(stretch.visits), replay.hits);
      if (kPacksTags) replay.group.tags.pack(hit, &tags_[hitCount]);
      hitCount += M::pixelOf(view, spot).pack(hit, &pixels_[hitCount]);
    };
    // Flushing is left out of the inner loop, since a call would drive every vector out of its register.
    for (int k = stretch.begin; k < stretch.end && alive.any() && !stop.stop_requested();
         hitCount = hitCount_) {
      const int end = std::min(stretch.end, k + kStepsPerLook);
      for (; k < end && hitCount < kHitsPerFlush; ++k) {
        stepper().advance(state, replay.drive);
        const Complex point = pointOf<kHits>(state);
        if (kHits != Hits::kRare ||
            (alive && M::squaredDistanceFromView(view, point) <= Real(view.reachSquared)).any()) {
          note(point);
          if (kHits != Hits::kPlain && view.mirror == kMirrorBoth) note(M::conjugate(point));
        }
        if (k < replay.safeSteps) continue;
        alive = alive && stepper().goesOn(state);
        if (!alive.any()) break;
      }
      hitCount_ = hitCount;
      if (hitCount >= kHitsPerFlush) flush();
    }
    stepper().moveTo(replay.group.state, state);
    replay.alive = alive;
  }

  // Returns whether the sink is still to move the brush's counters into the half buffer.
  HWY_INLINE bool beginSpectrum(const typename M::OrbitState& start, const BatchWork& work) {
    const bool odd = work.batch.firstPass % 2 == 1;
    const bool findsHalfBuffer = odd && setup_.counters.halfBufferShift != 0;
    brush_.begin(start, findsHalfBuffer, work.batch.learning != 0);
    return odd && !findsHalfBuffer;
  }

  HWY_NOINLINE bool paintSpectrumIfAllEscape(const OrbitQueue<T, kPath>& queue, Stage opening,
                                             const BatchWork& work) {
    typename M::OrbitState state = stepper().startAt(queue.popped().state.c);
    const typename M::Drive drive = stepper().driveAt(state.c);
    const bool odd = beginSpectrum(state, work);
    // The points are kept, since the brush may need the escape times first.
    std::array<Complex, kLongestOpening> points;
    Real times(0);
    std::size_t steps = 0;
    for (Mask alive = Mask::first(Real::kCount); alive.any(); alive = alive && stepper().goesOn(state)) {
      if (std::cmp_equal(steps, opening.end)) return false;
      stepper().advance(state, drive);
      points[steps++] = state.z;
      times = M::select(alive, times + Real(1), times);
    }
    times.store(escapeTimes().data());
    brush_.noteEscapeTimes();
    aimAt({std::uint64_t{1} << weightShiftOfTag(queue.tags[queue.size]), opening.plane, odd, false});
    for (int k = 0; std::cmp_less(k, steps); ++k) {
      brush_.trickle.reachTo(hitCount_);
      hitCount_ += brush_.note(points[static_cast<std::size_t>(k)], Real(k) < times, k + 1,
                               k >= setup_.counting.skip ? 1 : 0, &pixels_[hitCount_], nullptr);
    }
    if (hitCount_ >= kHitsPerFlush) flush();
    return true;
  }

  HWY_NOINLINE void drawSpectrum(Replay& replay, Stretch stretch, const std::stop_token& stop) {
    typename M::OrbitState& state = replay.group.state;
    for (int k = stretch.begin;
         k < stretch.end && replay.alive.any() && (k % kStepsPerLook != 0 || !stop.stop_requested()); ++k) {
      stepper().advance(state, replay.drive);
      brush_.trickle.reachTo(hitCount_);
      hitCount_ += brush_.note(state.z, replay.alive, k + 1, stretch.visits, &pixels_[hitCount_],
                               aim_.packsTags ? &tags_[hitCount_] : nullptr);
      if (hitCount_ >= kHitsPerFlush) flush();
      if (k >= replay.safeSteps) replay.alive = replay.alive && stepper().goesOn(state);
    }
    replay.hits = brush_.hits();
  }

  const TraceSetup<T> setup_;
  HitSink& sink_;
  SpectrumBrush<T> brush_{setup_};
  Spotter<T> spotter_{setup_.view};
  Aim aim_;
  std::size_t hitCount_ = 0;
  std::array<T, Real::kCount> hits_{};
  std::array<typename M::Bits, kHitCapacity> pixels_{};
  std::array<typename M::Bits, kHitCapacity> tags_{};
};
