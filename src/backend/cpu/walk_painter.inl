// Adds walkers' hits to the histogram. Those with several hits are replayed, in bundles of similar length.

template <class T, int kPath>
class WalkPainter {
 public:
  using M = VectorMaths<T>;
  using Real = typename M::Real;
  using Mask = typename M::Mask;

  WalkPainter(const VectorWalkJob<T>& job, HitSink& sink) : job_(job), sink_(sink) {}

  // Each hit of a chosen walker adds `counts` for each of its `moves`.
  HWY_NOINLINE void paint(const typename M::Walker& walker, const Real& counts, const Real& moves,
                          const Mask& chosen, const std::stop_token& stop) {
    const Real half = M::select(walker.number < Real(job_.stage.halfCount), Real(0), Real(1));
    Replay replay{walker.state,
                  walker.firstHit,
                  walker.fate.lastHit,
                  walker.fate.period,
                  counts,
                  moves,
                  M::fma(M::planeOfFate(job_.setup.counting, walker.fate), Real(2), half),
                  walker.fate.escapeTime,
                  M::realComplex(Real(0))};
    Mask left = chosen && counts > Real(0);
    const typename M::Moves first =
        needsMoves(job_.setup.spectrum) ? movesUpTo(walker, left, stop) : M::movesFrom(replay.lastMove);
    replay.lastMove = first.last;
    note(replay, first, left);
    const Real length = replay.lastHit - replay.step;
    left = left && length > Real(0);
    for (std::size_t index = 0; left.any(); ++index) {
      if (index == waiting_.size()) waiting_.emplace_back(2 * Real::kCount);
      const Mask fits = left && length < Real(std::size_t{kShortestReplay} << index);
      if (!fits.any()) continue;
      left = left.without(fits);
      waiting_[index].push(replay, fits);
      if (waiting_[index].size() >= Real::kCount) run(waiting_[index], stop);
    }
  }

  void finish(const std::stop_token& stop) {
    for (Replays& list : waiting_) {
      if (list.size() > 0) run(list, stop);
    }
    flush();
  }

 private:
  struct Replay {
    typename M::OrbitState state;
    Real step;
    Real lastHit;
    Real period;
    Real counts;
    Real moves;
    // Twice the plane, and 1 more for the odd half.
    Real target;
    // For a spectrum.
    Real escapeTime;
    typename M::Complex lastMove;
  };

  using Replays = LaneList<T, Replay, memoryAt<T, kPath>(offsetof(Replay, state.previous), 2 * sizeof(Real))>;

  static constexpr unsigned kShortestReplay = 16;
  static constexpr unsigned kStepsPerLook = 4096;
  static constexpr std::size_t kHitsPerFlush = 1024;
  static constexpr std::size_t kCapacity = kHitsPerFlush + Real::kCount + HitSink::kLookAhead;

  // A walker keeps no points from before its first hit, so they are traced again.
  [[nodiscard]] HWY_NOINLINE typename M::Moves movesUpTo(const typename M::Walker& walker, Mask runs,
                                                         const std::stop_token& stop) const {
    typename M::template Stepper<kPath> stepper{job_.setup.dynamics};
    typename M::OrbitState state = stepper.startAt(walker.state.c);
    const typename M::Drive drive = stepper.driveAt(state.c);
    typename M::Moves moves = M::movesFrom(M::realComplex(Real(0)));
    typename M::Moves found = moves;
    for (unsigned step = 1; runs.any() && (step % kStepsPerLook != 0 || !stop.stop_requested()); ++step) {
      const typename M::Complex before = state.z;
      stepper.advance(state, drive);
      M::noteMove(moves, before, state.z);
      const Mask arrives = runs && walker.firstHit <= Real(step);
      if (!arrives.any()) continue;
      found = {M::choose(arrives, moves.last, found.last), M::choose(arrives, moves.earlier, found.earlier)};
      runs = runs.without(arrives);
    }
    return found;
  }

  [[nodiscard]] HWY_NOINLINE Real layersOf(const Replay& replay, const typename M::Moves& moves) const {
    return M::layerAt(
        M::placeInSpectrum(job_.setup.spectrum, replay.state.c, moves, replay.step, replay.escapeTime),
        M::ditherAt(M::add(replay.state.z, replay.state.c)), Real(0));
  }

  HWY_INLINE void note(const Replay& replay, const typename M::Moves& moves, const Mask& chosen) {
    const Projection<T>& view = job_.setup.view;
    const typename M::Spot spot = M::spotOf(view, M::plotted(view, replay.state.z, replay.state.c));
    const Mask isHit = chosen && M::isInView(view, spot) && replay.step > Real(job_.setup.counting.skip);
    Real times = replay.moves;
    if (job_.setup.counting.anti != 0)
      times = times * M::visitsAt(job_.setup.counting, replay.step, replay.lastHit, replay.period);
    replay.counts.pack(isHit, &counts_[hitCount_]);
    times.pack(isHit, &times_[hitCount_]);
    Real target = replay.target;
    if (job_.setup.spectrum.by != kByNothing)
      target = M::fma(M::floor(layersOf(replay, moves)), Real(2), target);
    target.pack(isHit, &targets_[hitCount_]);
    hitCount_ += M::pixelOf(view, spot).pack(isHit, &pixels_[hitCount_]);
    if (hitCount_ >= kHitsPerFlush) flush();
  }

  HWY_NOINLINE void run(Replays& list, const std::stop_token& stop) {
    const std::size_t first = list.size() - std::min(list.size(), Real::kCount);
    Replay replay;
    Mask runs = list.load(first, replay);
    list.truncate(first);
    const Box<T>& box = job_.stage.box;
    typename M::template Stepper<kPath> stepper{job_.setup.dynamics};
    const typename M::Drive drive = stepper.driveAt(replay.state.c);
    typename M::Moves moves = M::movesFrom(replay.lastMove);
    for (unsigned taken = 1; runs.any() && (taken % kStepsPerLook != 0 || !stop.stop_requested()); ++taken) {
      const typename M::Complex before = replay.state.z;
      stepper.advance(replay.state, drive);
      if (needsMoves(job_.setup.spectrum)) M::noteMove(moves, before, replay.state.z);
      replay.step = replay.step + Real(1);
      const typename M::Complex offset =
          M::subtract(M::projected(job_.setup.view, replay.state.z, replay.state.c), M::fromPair(box.center));
      if ((runs && M::norm(offset) < Real(box.reachSquared)).any()) note(replay, moves, runs);
      runs = runs && replay.step < replay.lastHit;
    }
  }

  HWY_NOINLINE void flush() {
    const auto whole = [](T value) { return static_cast<std::uint64_t>(static_cast<std::int64_t>(value)); };
    for (std::size_t hit = 0; hit < hitCount_; ++hit) {
      const auto target = static_cast<int>(targets_[hit]);
      const auto ahead = static_cast<int>(targets_[hit + HitSink::kLookAhead]);
      sink_.prefetch(
          sink_.counterAt(static_cast<uint>(pixels_[hit + HitSink::kLookAhead]), ahead / 2, ahead % 2 != 0));
      sink_.addTo(sink_.counterAt(static_cast<uint>(pixels_[hit]), target / 2, target % 2 != 0),
                  whole(counts_[hit]) * whole(times_[hit]));
    }
    hitCount_ = 0;
  }

  const VectorWalkJob<T>& job_;
  HitSink& sink_;
  // Each for replays of up to twice the length of the one before.
  std::vector<Replays> waiting_;
  std::size_t hitCount_ = 0;
  std::array<typename M::Bits, kCapacity> pixels_{};
  std::array<T, kCapacity> counts_{};
  std::array<T, kCapacity> times_{};
  std::array<T, kCapacity> targets_{};
};
