// Finds out which orbits a channel takes. Orbits run one stage at a time, and between stages the survivors
// are packed into full vectors again.

template <class T, int kPath>
class StagedWorker final : public Worker {
 public:
  StagedWorker(const TracePlan& plan, HitSink& sink, StagedWorker<float, kPath>* narrow = nullptr)
      : code_(plan.orbit.instructions<T>()),
        setup_(plan.setup<T>(code_.data())),
        painter_(setup_, sink),
        narrow_(narrow) {
    const Counting& counting = setup_.counting;
    const bool promotes = counting.promotes != 0;
    const int first = promotes && M::kWide ? kPromotionStep : 0;
    const int last = promotes && !M::kWide ? kPromotionStep : counting.limit;
    for (const Stage& stage : stagesOf(counting)) {
      if (stage.begin < first || stage.end > last) continue;
      const int period = counting.anti != 0 && stage.end < last ? stage.end - stage.begin : 0;
      steps_.push_back(
          {.stage = stage, .stretches = stretchesOf(counting, first, stage.end, stage.begin, period)});
    }
    for (const Step& step : steps_) {
      const bool followsOn =
          step.stage.begin == opening_.end && (opening_.end == 0 || step.stage.plane == opening_.plane);
      if (followsOn && step.stage.plane >= 0 && step.stage.end <= Painter<T, kPath>::kLongestOpening)
        opening_ = {0, step.stage.end, step.stage.plane};
    }
    if (counting.anti != 0 || setup_.view.watchesDistance != 0) opening_ = {};
    if constexpr (!M::kWide) {
      if (promotes) wide_ = std::make_unique<StagedWorker<double, kPath>>(plan, sink, this);
    }
  }

  void draw(const BatchWork& work, uint first, uint end) override {
    const Batch& batch = work.batch;
    auto index =
        static_cast<uint>((batch.firstCell + std::uint64_t{first} * batch.cellStride) % batch.tableSize);
    const auto nextIndex = [&] {
      const uint next = index + batch.cellStride;
      return std::exchange(index, next >= batch.tableSize ? next - batch.tableSize : next);
    };
    if (batch.passCount >= kRun / 2) {
      for (uint slot = first; slot < end; ++slot) drawCell(work, nextIndex());
      return;
    }
    std::array<uint, kRun> indices{};
    for (uint slot = first; slot < end; slot += kRun) {
      const uint count = std::min(kRun, end - slot);
      std::generate_n(indices.begin(), count, nextIndex);
      drawAcrossCells(work, indices, count);
    }
  }

  void finish(const BatchWork& work) override {
    for (std::size_t index = 0; index < steps_.size(); ++index) {
      while (steps_[index].waiting.size > 0) runStage(work, index);
      while (steps_[index].taken.size > 0) replay(work, steps_[index]);
    }
    if (wide_) wide_->finish(work);
    painter_.flush();
  }

  void moveLightInto(std::span<std::uint64_t> light) override {
    if (wide_) wide_->moveLightInto(light);
    for (std::size_t plane = 0; plane < light.size(); ++plane)
      light[plane] += std::exchange(light_.at(plane), 0);
  }

 private:
  template <class, int>
  friend class StagedWorker;

  using M = VectorMaths<T>;
  using One = ScalarMaths<T>;
  using Real = typename M::Real;
  using Mask = typename M::Mask;
  using Queue = OrbitQueue<T, kPath>;

  struct Step {
    Queue waiting{};
    Queue taken{};
    Stage stage{};
    std::vector<Stretch> stretches{};
  };

  struct Outcome {
    Mask alive;
    Mask cycled;
  };

  // A fixed count lets the compiler vectorise the drawing of samples.
  static constexpr uint kRun = std::min<uint>(16, Queue::kGroup);

  struct Draw {
    typename One::Complex c;
    uint tag;
  };

  // Queues the first `count` of a run's samples.
  template <class DrawOf>
  HWY_INLINE void enqueue(const BatchWork& work, uint count, const DrawOf& drawOf) {
    Queue& queue = steps_.front().waiting;
    const auto fill = [&](auto random) GB_INLINE_LAMBDA {
      T* HWY_RESTRICT re = &queue.states.c.re[queue.size];
      T* HWY_RESTRICT im = &queue.states.c.im[queue.size];
      typename M::Bits* HWY_RESTRICT tags = &queue.tags[queue.size];
      GB_UNROLL_BY(1) for (uint lane = 0; lane < kRun; ++lane) {
        const Draw draw = drawOf(lane, random);
        re[lane] = draw.c.re;
        im[lane] = draw.c.im;
        tags[lane] = draw.tag;
      }
    };
    work.batch.random != 0 ? fill(std::true_type{}) : fill(std::false_type{});
    queue.size += count;
    if (queue.holdsAGroup() && !paintsAtOnce(work, queue)) runStage(work, 0);
  }

  // A bundle's neighbours behave as it does, so after one has failed, the next few are not tried.
  HWY_INLINE bool paintsAtOnce(const BatchWork& work, Queue& queue) {
    constexpr int kBundlesAfterAFailure = 24;
    if (opening_.end == 0 || --untilNextOpening_ > 0) return false;
    const std::size_t count = queue.pop();
    const bool isPainted = painter_.paintIfAllEscape(queue, opening_, work);
    untilNextOpening_ = isPainted ? 0 : kBundlesAfterAFailure;
    queue.size += isPainted ? 0 : count;
    return isPainted;
  }

  HWY_INLINE void drawCell(const BatchWork& work, uint index) {
    const Batch& batch = work.batch;
    const std::vector<Cell>& cells = work.round.table.cells;
    GB_PREFETCH(&cells[std::min<std::size_t>(index + 16, cells.size() - 1)]);
    const typename One::CellSequence sequence = One::sequenceOf(setup_.region, batch, index, cells[index]);
    const uint tag = index << kCellShift | cells[index].weightShift;
    for (uint done = 0; done < batch.passCount; done += kRun) {
      const uint firstPass = batch.firstPass + 2 * done;
      enqueue(work, std::min(kRun, batch.passCount - done), [&](uint lane, bool random) GB_INLINE_LAMBDA {
        return Draw{One::sampleOf(sequence, firstPass + 2 * lane, random), tag};
      });
    }
  }

  // For a batch of too few passes to fill a vector from one cell.
  HWY_NOINLINE void drawAcrossCells(const BatchWork& work, const std::array<uint, kRun> indices, uint count) {
    const Batch batch = work.batch;
    const SampledRegion<T> region = setup_.region;
    std::array<Cell, kRun> cells{};
    for (uint lane = 0; lane < kRun; ++lane) cells[lane] = work.round.table.cells[indices[lane]];
    for (uint done = 0; done < batch.passCount; ++done) {
      enqueue(work, count, [&](uint lane, bool random) GB_INLINE_LAMBDA {
        return Draw{One::sampleOf(One::sequenceOf(region, batch, indices[lane], cells[lane]),
                                  batch.firstPass + 2 * done, random),
                    indices[lane] << kCellShift | cells[lane].weightShift};
      });
    }
  }

  [[nodiscard]] HWY_INLINE typename M::template Stepper<kPath> stepper() const { return {setup_.dynamics}; }

  // What a run of steps has to look out for.
  struct StepChecks {
    // If not, a look at the radius after the last step is enough.
    bool mayComeBack;
    bool watches;
    bool mayTilt;
  };

  // Keeping the greatest norm is cheaper than a mask at each step. It may miss a NaN, but a polynomial never
  // leaves one. A point is measured just before the step from it, which may need its norm too.
  HWY_INLINE Mask takeUnwatchedSteps(int steps, typename M::OrbitState& state,
                                     const typename M::Drive& drive) const {
    Real furthest(0);
    stepper().advance(state, drive);
    for (int k = 1; k < steps; ++k) {
      furthest = M::greater(furthest, M::norm(state.z));
      stepper().advance(state, drive);
    }
    return furthest <= Real(setup_.dynamics.radiusSquared) && stepper().goesOn(state);
  }

  template <StepChecks kChecks>
  HWY_INLINE Mask takeSteps(int steps, OrbitGroup<T>& group, const typename M::Drive& drive,
                            Mask alive) const {
    if constexpr (kChecks.mayComeBack && !kChecks.watches && kPath != kProgram)
      return alive && takeUnwatchedSteps(steps, group.state, drive);
    const Projection<T>& view = setup_.view;
    Real nearest = group.nearest;
    for (int k = 0; k < steps; ++k) {
      stepper().advance(group.state, drive);
      if constexpr (kChecks.watches) {
        const typename M::Complex point = kChecks.mayTilt ? M::plotted(view, group.state.z, group.state.c)
                                                          : M::mirrored(view, group.state.z);
        const Real nearer = M::lesser(M::squaredDistanceFromView(view, point), nearest);
        nearest = kChecks.mayComeBack ? M::select(alive, nearer, nearest) : nearer;
      }
      if constexpr (kChecks.mayComeBack) alive = alive && stepper().goesOn(group.state);
    }
    if constexpr (kChecks.watches)
      group.nearest = kChecks.mayComeBack ? nearest : M::select(alive, nearest, group.nearest);
    return alive && stepper().goesOn(group.state);
  }

  template <bool kMayComeBack, bool kWatches, bool kMayTilt = false>
  HWY_INLINE Outcome iterate(OrbitGroup<T>& group, Mask alive, int length,
                             const std::stop_token& stop) const {
    constexpr int kLongStage = 240;
    const int run = length < kLongStage ? 12 : 60;
    const typename M::Drive drive = stepper().driveAt(group.state.c);
    OrbitGroup<T> moving = group;
    Mask cycled = Mask::first(0);
    for (int left = length; left > 0; left -= run) {
      alive =
          takeSteps<StepChecks{kMayComeBack, kWatches, kMayTilt}>(std::min(run, left), moving, drive, alive);
      // The replay of an orbit that stays takes the whole stage as its period.
      if (left <= run || setup_.counting.anti == 0)
        cycled = cycled || (alive && stepper().repeats(moving.state, group.state.z, group.state.previous));
      if (!alive.without(cycled).any() || (length >= kLongStage && stop.stop_requested())) break;
    }
    stepper().moveTo(group.state, moving.state);
    group.nearest = moving.nearest;
    return {alive, cycled};
  }

  HWY_INLINE Outcome iterateAsNeeded(OrbitGroup<T>& group, Mask valid, int length, bool watches,
                                     const std::stop_token& stop) const {
    if (watches && setup_.view.tilted != 0) return iterate<true, true, true>(group, valid, length, stop);
    if constexpr (kPath == kQuadratic) {
      if (setup_.counting.mandelbrot != 0) {
        return watches ? iterate<false, true>(group, valid, length, stop)
                       : iterate<false, false>(group, valid, length, stop);
      }
    }
    return watches ? iterate<true, true>(group, valid, length, stop)
                   : iterate<true, false>(group, valid, length, stop);
  }

  HWY_NOINLINE void runStage(const BatchWork& work, std::size_t index) {
    Step& step = steps_[index];
    const Stage stage = step.stage;
    const Counting& counting = setup_.counting;
    const bool watches = setup_.view.watchesDistance != 0;
    const std::size_t count = step.waiting.pop();
    const Mask valid = Mask::first(count);
    OrbitGroup<T> group = step.waiting.popped();
    if (stage.begin == 0) {
      group.state = stepper().startAt(group.state.c);
      group.nearest = M::infinity();
    }
    const auto [alive, cycled] = iterateAsNeeded(group, valid, stage.end - stage.begin, watches, work.stop);
    if (work.stop.stop_requested()) return;

    Mask staying = stage.end == counting.limit ? alive : cycled;
    if (stage.begin == 0 && counting.mandelbrot != 0 && counting.anti == 0)
      staying = staying || (alive && M::isInMainBulbs(group.state.c));
    const Mask running = alive.without(staying);
    Mask taken = counting.anti != 0 ? staying : valid.without(alive);
    if (stage.plane < 0) taken = Mask::first(0);
    if (work.batch.learning != 0) {
      const bool areTooShort = stage.plane < 0 && work.round.scoring.missWorth > 0;
      tallyEnded(work, stage, group, valid.without(running), areTooShort ? valid.without(alive) : taken);
      if (areTooShort && !watches) tallyMisses(work, stage, group, valid.without(alive));
    }
    if (watches) taken = taken && group.nearest <= Real(setup_.view.reachSquared);

    const bool isLast = index + 1 == steps_.size();
    Queue& next = isLast ? leaving_ : steps_[index + 1].waiting;
    if (running.any()) next.push(group, running, {.movingParts = true, .nearest = watches});
    if (taken.any() && needsEscapeTime(setup_.spectrum)) {
      step.taken.push(step.waiting.popped(), taken, {.movingParts = true, .nearest = false});
    } else if (taken.any()) {
      step.taken.push(group, taken, {.movingParts = false, .nearest = false});
    }
    if (step.taken.holdsAGroup()) replay(work, step);
    if (isLast) {
      promote(work);
    } else if (next.holdsAGroup()) {
      runStage(work, index + 1);
    }
  }

  void promote(const BatchWork& work) {
    while (leaving_.size > 0) {
      auto& queue = wide_->steps_.front().waiting;
      queue.adopt(leaving_, --leaving_.size);
      if (queue.holdsAGroup()) wide_->runStage(work, 0);
    }
  }

  void replay(const BatchWork& work, Step& step) {
    Queue& queue = step.taken;
    const std::size_t count = queue.pop();
    if (needsEscapeTime(setup_.spectrum)) painter_.findEscapeTimes(queue, count, step.stage, work.stop);
    if (narrow_ != nullptr) {
      std::ranges::transform(painter_.escapeTimes(), narrow_->painter_.escapeTimes().begin(),
                             [](T time) { return static_cast<float>(time); });
      // A promoted orbit ran its first steps in single precision, and must do so again.
      OrbitQueue<float, kPath>& opening = narrow_->returning_;
      for (std::size_t lane = 0; lane < count; ++lane) opening.adopt(queue, queue.size + lane);
      const std::vector<Stretch> stretches = stretchesOf(setup_.counting, 0, kPromotionStep, 0, 0);
      narrow_->painter_.paint(opening, opening.pop(), stretches, step.stage, work);
      forMovingParts<kPath>(
          [&](const auto& from, auto& to) { std::copy_n(from.begin(), count, &to[queue.size]); },
          opening.states, queue.states);
    }
    painter_.paint(queue, count, step.stretches, step.stage, work);
    for (std::size_t lane = 0; lane < count && work.batch.learning != 0; ++lane) {
      const float hits = painter_.hits(lane) + (narrow_ != nullptr ? narrow_->painter_.hits(lane) : 0);
      tallyHits(work, step.stage, static_cast<uint>(queue.tags[queue.size + lane]), hits);
    }
  }

  HWY_INLINE static float worthIn(const BatchWork& work, Stage stage) {
    if (stage.plane < 0) return One::missScore(work.round.scoring.missWorth, (stage.begin + stage.end) / 2);
    return One::hitWorth(work.round.scoring.planeWorth[stage.plane], (stage.begin + stage.end) / 2);
  }

  HWY_INLINE void tallyEnded(const BatchWork& work, Stage stage, const OrbitGroup<T>& group,
                             const Mask& ended, const Mask& taken) {
    std::array<typename M::Bits, Queue::kCapacity> tags;
    const std::size_t endedCount = group.tags.pack(ended, tags.data());
    for (std::size_t lane = 0; lane < endedCount; ++lane)
      work.tallies[tags[lane] >> kCellShift].steps += static_cast<uint>(stage.end);
    if (setup_.view.watchesDistance == 0 || !taken.any()) return;

    std::array<T, Queue::kCapacity> nearnesses;
    const std::size_t takenCount = group.tags.pack(taken, tags.data());
    M::nearness(setup_.view, Real(worthIn(work, stage)), group.nearest).pack(taken, nearnesses.data());
    for (std::size_t lane = 0; lane < takenCount; ++lane) {
      CellTally& tally = work.tallies[tags[lane] >> kCellShift];
      const auto bits = std::bit_cast<uint>(static_cast<float>(nearnesses[lane]));
      tally.nearnessSum += bits;
      tally.nearnessPeak = std::max(tally.nearnessPeak, bits);
      ++tally.taken;
    }
  }

  HWY_INLINE void tallyMisses(const BatchWork& work, Stage stage, const OrbitGroup<T>& group,
                              const Mask& escaped) {
    const float score = worthIn(work, stage);
    std::array<typename M::Bits, Queue::kCapacity> tags;
    const std::size_t count = group.tags.pack(escaped, tags.data());
    for (std::size_t lane = 0; lane < count; ++lane)
      work.tallies[tags[lane] >> kCellShift].score += static_cast<std::uint64_t>(score * kScoreUnit);
  }

  HWY_INLINE void tallyHits(const BatchWork& work, Stage stage, uint tag, float hits) {
    const float score = One::orbitScore(worthIn(work, stage), hits, work.round.scoring.distinctHits,
                                        work.round.scoring.mostHits);
    CellTally& tally = work.tallies[tag >> kCellShift];
    tally.score += static_cast<std::uint64_t>(static_cast<std::int64_t>(score * kScoreUnit));
    tally.steps += static_cast<uint>(hits) * std::uint64_t{static_cast<uint>(work.round.scoring.stepsPerHit)};
    light_[static_cast<std::size_t>(stage.plane)] += std::uint64_t{static_cast<uint>(hits)}
                                                     << weightShiftOfTag(tag);
  }

  std::vector<Instruction<T>> code_;
  TraceSetup<T> setup_;
  Painter<T, kPath> painter_;
  std::vector<Step> steps_;
  // The first stages that share a plane, if orbits can be painted in them untraced, and the bundles to go
  // before that is tried again.
  Stage opening_{};
  int untilNextOpening_ = 0;
  std::array<std::uint64_t, kMaxPlanes> light_{};

  // For promotion: the double-precision worker, the orbits on their way to it, and those back for a replay.
  std::unique_ptr<StagedWorker<double, kPath>> wide_;
  Queue leaving_;
  Queue returning_;
  // In that worker: the one that owns it.
  StagedWorker<float, kPath>* narrow_;
};
