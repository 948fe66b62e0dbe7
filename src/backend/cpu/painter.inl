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

  // Runs `count` orbits that were just popped off `queue`, each until it escapes or the stretches end. They go on
  // from their z, or from the start if the first stretch does. Afterwards the queue's entries hold the last z,
  // and in `nearest` the number of hits.
  HWY_NOINLINE void paint(OrbitQueue<T>& queue, std::size_t count, std::span<const Stretch> stretches, int plane,
                          const BatchWork& work) {
    OrbitGroup<T> group = queue.popped();
    if (stretches.front().begin == 0) group.z = M::startOf(true, setup_.dynamics, group.c);
    Replay replay{group, M::driveOf(kPath, setup_.dynamics, group.c), Mask::first(count), Real(0)};
    plane_ = plane;
    odd_ = work.batch.firstPass % 2 == 1;
    for (const Stretch& stretch : stretches) {
      visits_ = stretch.visits;
      if (stretch.visits == 0) {
        pass(replay, stretch, work.stop);
      } else if (setup_.view.watchesDistance != 0) {
        draw<true>(replay, stretch, work.stop);
      } else {
        draw<false>(replay, stretch, work.stop);
      }
    }
    replay.group.z.re.store(&queue.zRe[queue.size]);
    replay.group.z.im.store(&queue.zIm[queue.size]);
    replay.hits.store(&queue.nearest[queue.size]);
  }

 private:
  struct Replay {
    OrbitGroup<T> group;
    typename M::Drive drive;
    Mask alive;
    Real hits;
  };

  static constexpr std::size_t kHitsPerFlush = 1024;
  static constexpr std::size_t kHitCapacity = kHitsPerFlush + 2 * Real::kCount + HitSink::kLookAhead;

  HWY_INLINE static bool shouldStop(int step, const std::stop_token& stop) {
    constexpr int kStepsPerLook = 4096;
    return step % kStepsPerLook == kStepsPerLook - 1 && stop.stop_requested();
  }

  HWY_INLINE void pass(Replay& replay, Stretch stretch, const std::stop_token& stop) const {
    for (int k = stretch.begin; k < stretch.end && replay.alive.any() && !shouldStop(k, stop); ++k) {
      replay.group.z = M::nextPoint(kPath, setup_.dynamics, replay.group.z, replay.drive);
      replay.alive = replay.alive && M::isWithinRadius(setup_.dynamics, replay.group.z);
    }
  }

  template <bool kRareHits>
  HWY_INLINE void draw(Replay& replay, Stretch stretch, const std::stop_token& stop) {
    const Projection<T>& view = setup_.view;
    Complex z = replay.group.z;
    Mask alive = replay.alive;
    std::size_t hitCount = 0;
    for (int k = stretch.begin; k < stretch.end && alive.any() && !shouldStop(k, stop); ++k) {
      z = M::nextPoint(kPath, setup_.dynamics, z, replay.drive);
      const Complex point = M::plotted(view, z, replay.group.c);
      if (!kRareHits || (alive && M::squaredDistanceFromView(view, point) <= Real(view.reachSquared)).any()) {
        hitCount = note(replay, point, alive, hitCount);
        if (view.mirror == kMirrorBoth) hitCount = note(replay, M::conjugate(point), alive, hitCount);
        if (hitCount >= kHitsPerFlush) flush(std::exchange(hitCount, 0));
      }
      alive = alive && M::isWithinRadius(setup_.dynamics, z);
    }
    flush(hitCount);
    replay.group.z = z;
    replay.alive = alive;
  }

  HWY_INLINE std::size_t note(Replay& replay, const Complex& point, const Mask& alive, std::size_t hitCount) {
    const typename M::Spot spot = M::spotOf(setup_.view, point);
    const Mask hit = alive && M::isInView(setup_.view, spot);
    replay.hits = M::select(hit, replay.hits + Real(visits_), replay.hits);
    M::pixelOf(setup_.view, spot).pack(hit, &pixels_[hitCount]);
    return hitCount + replay.group.tags.pack(hit, &tags_[hitCount]);
  }

  HWY_NOINLINE void flush(std::size_t hitCount) {
    sink_.add<typename M::Bits>({pixels_.data(), tags_.data(), hitCount, static_cast<std::uint64_t>(visits_)}, plane_, odd_);
  }

  const TraceSetup<T> setup_;
  HitSink& sink_;
  int plane_ = 0;
  int visits_ = 0;
  bool odd_ = false;
  std::array<typename M::Bits, kHitCapacity> pixels_{};
  std::array<typename M::Bits, kHitCapacity> tags_{};
};
