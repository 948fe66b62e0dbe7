// Moves a block of walkers in vectors. All make the same move at once. Each bundle traces its trials where it
// lies for a few steps, and the trials that are left are packed into full bundles, again and again.

template <class T, bool kFuses>
template <int kPath>
struct VectorMaths<T, kFuses>::Walk {
  const VectorWalkJob<T>& job;
  static constexpr bool kStartMayBeProgram = kPath == kProgram;

  // clang-format off
#include "kernels/orbit/stepper.inl"
#include "kernels/walk/walk_orbit.inl"
#include "kernels/walk/walk_islands.inl"
#include "kernels/walk/walk_moves.inl"
  // clang-format on
};

template <class T, int kPath>
class WalkBlock final : public WalkWorker {
 public:
  WalkBlock(const TracePlan& plan, HitSink& sink, std::size_t capacity)
      : code_(plan.orbit.instructions<T>()),
        job_{plan.setup<T>(code_.data()), {}},
        painter_(job_, sink),
        bundles_(capacity / kLanes),
        seekers_{Seekers(capacity), Seekers(capacity)},
        followers_{Followers(capacity), Followers(capacity)},
        found_(kLanes),
        ended_(capacity) {}

  void walk(const WalkWork& work) override {
    job_.stage = stageIn<T>(work.stage);
    const std::span<Bundle> bundles = std::span(bundles_).first(work.walkers.size() / kLanes);
    for (std::size_t index = 0; index < bundles.size(); ++index) load(work.walkers, index);
    for (uint move = job_.stage.firstMove; move <= job_.stage.endMove && !work.stop.stop_requested();
         ++move) {
      for (std::size_t index = 0; index < bundles.size(); ++index) {
        if (move > job_.stage.firstMove) conclude(work, index, move - 1);
        if (move < job_.stage.endMove) propose(work, index, move);
      }
      if (move < job_.stage.endMove) traceTheRest(walk_.boxAhead(walk_.kindOfMove(move)), work.stop);
    }
    for (std::size_t index = 0; index < bundles.size(); ++index) {
      paint(bundles[index], bundles[index].stayed > Real(0), work.stop);
      store(bundles[index].walker, work.walkers, index);
    }
    painter_.finish(work.stop);
  }

 private:
  using M = VectorMaths<T>;
  using One = ScalarMaths<T>;
  using Real = typename M::Real;
  using Mask = typename M::Mask;
  using Walk = typename M::template Walk<kPath>;
  using Walker = typename M::Walker;
  using Trail = typename Walk::Trail;
  using Trial = typename Walk::Trial;
  static constexpr PartSet kUnusedOfWalker =
      memoryAt<T, kPath>(offsetof(Walker, state.previous), 2 * sizeof(Real)) |
      memoryAt<T, kPath>(offsetof(Walker, previousSlope), 4 * sizeof(Real));
  static constexpr PartSet kUnusedOfTrail =
      memoryAt<T, kPath>(offsetof(Trail, state.previous), 2 * sizeof(Real)) |
      memoryAt<T, kPath>(offsetof(Trail, markPrevious), 2 * sizeof(Real));
  static constexpr PartSet kUnusedOfTrial = kUnusedOfWalker << (offsetof(Trial, walker) / sizeof(Real)) |
                                            kUnusedOfTrail << (offsetof(Trial, trail) / sizeof(Real));
  using WalkerParts = RecordParts<T, Walker, kUnusedOfWalker>;
  static constexpr uint kLanes = Real::kCount;
  static_assert(kWalkersInAHand % kLanes == 0);

  // The allocator is compiled for no instruction set, and would not know what the vectors need.
  struct alignas(64) Bundle {
    Walker walker;
    Trial trial;
    typename M::Dice dice;
    // The moves since the walker came here, which are yet to be painted.
    Real stayed;
    Real dither;
    // Each lane's place in the block.
    Real place;
    // A bundle is within one hand, whose walkers have numbers in a row.
    uint firstNumber;
  };

  template <class Part>
  struct Placed {
    Part part;
    Real place;
  };
  using Seekers = LaneList<T, Placed<Trial>, kUnusedOfTrial>;
  using Followers = LaneList<T, Placed<Trail>, kUnusedOfTrail>;

  // The host's walkers are rows of doubles, and a bundle has them as columns.
  using Rows = std::array<std::array<double, WalkerParts::kCount>, kLanes>;
  static_assert(sizeof(Rows) == kLanes * sizeof(gb::Walker));

  HWY_NOINLINE void load(std::span<const gb::Walker> walkers, std::size_t index) {
    Bundle& bundle = bundles_[index];
    Rows rows;
    std::memcpy(rows.data(), &walkers[index * kLanes], sizeof(rows));
    for (uint lane = 0; lane < kLanes; ++lane) {
      GB_UNROLL for (const std::size_t part : WalkerParts::kUsed)
          WalkerParts::set(bundle.walker, part, lane, static_cast<T>(rows[lane][part]));
    }
    const uint first = bundle.firstNumber = static_cast<uint>(walkers[index * kLanes].number);
    const uint seed = job_.stage.seed;
    std::array<T, kLanes> dithers;
    GB_UNROLL_BY(1)
    for (uint lane = 0; lane < kLanes; ++lane) dithers[lane] = One::ditherOf(seed, first + lane);
    bundle.dither = Real::load(dithers.data());
    bundle.place = bundle.walker.number - Real(first) + Real(index * kLanes);
    bundle.stayed = Real(0);
  }

  HWY_NOINLINE static void store(const Walker& bundled, std::span<gb::Walker> walkers, std::size_t index) {
    Rows rows;
    for (uint lane = 0; lane < kLanes; ++lane) {
      GB_UNROLL for (std::size_t part = 0; part < WalkerParts::kCount; ++part) rows[lane][part] =
          (kUnusedOfWalker >> part & 1U) != 0 ? 0 : double{WalkerParts::get(bundled, part, lane)};
    }
    std::memcpy(&walkers[index * kLanes], rows.data(), sizeof(rows));
  }

  // A plain loop, which the compiler vectorises.
  HWY_NOINLINE void rollDice(Bundle& bundle, uint move) const {
    const uint first = bundle.firstNumber;
    const typename One::Deal deal = One::dealOf(job_.stage, first, move);
    std::array<std::array<T, kLanes>, 5> parts;
    GB_UNROLL_BY(1) for (uint lane = 0; lane < kLanes; ++lane) {
      const typename One::Dice dice = One::diceOf(deal, first + lane);
      parts[0][lane] = dice.aim.re;
      parts[1][lane] = dice.aim.im;
      parts[2][lane] = dice.reach;
      parts[3][lane] = dice.steadying;
      parts[4][lane] = dice.chance;
    }
    bundle.dice = {{Real::load(parts[0].data()), Real::load(parts[1].data())},
                   Real::load(parts[2].data()),
                   Real::load(parts[3].data()),
                   Real::load(parts[4].data())};
  }

  HWY_NOINLINE void proposeDraws(Bundle& bundle, std::span<const Cell> cells, uint move) {
    const WalkStage<T>& stage = job_.stage;
    std::array<Cell, kLanes> own;
    std::array<T, kLanes> weights;
    for (uint lane = 0; lane < kLanes; ++lane) {
      const uint index = cellOfWalker(stage.halfCount, bundle.firstNumber + lane);
      own[lane] = cells[index < stage.cellCount ? index : 0];
      weights[lane] = index < stage.cellCount ? One::drawWeightOf(stage, own[lane]) : 0;
    }
    std::array<std::array<T, kLanes>, 2> parts;
    GB_UNROLL_BY(1) for (uint lane = 0; lane < kLanes; ++lane) {
      const typename One::Complex c =
          One::drawOf(job_.setup.region, stage, bundle.firstNumber + lane, move, own[lane]);
      parts[0][lane] = c.re;
      parts[1][lane] = c.im;
    }
    walk_.proposeDraw(bundle.trial, bundle.walker, {Real::load(parts[0].data()), Real::load(parts[1].data())},
                      Real::load(weights.data()));
  }

  HWY_NOINLINE void seek(Trial& trial, const Box<T>& box, int steps) {
    walk_.seekFirstHit(trial, box, steps);
  }
  HWY_NOINLINE void follow(Trail& trail, const Box<T>& box, int runs) { walk_.follow(trail, box, runs); }

  HWY_NOINLINE void propose(const WalkWork& work, std::size_t index, uint move) {
    Bundle& bundle = bundles_[index];
    const int kind = walk_.kindOfMove(move);
    rollDice(bundle, move);
    if (kind == Walk::kDraw) {
      proposeDraws(bundle, work.cells, move);
    } else if (kind == Walk::kEnter) {
      walk_.proposeEntry(bundle.trial, bundle.walker);
    } else {
      walk_.proposeJump(kind, bundle.trial, bundle.walker, bundle.dice);
    }
    const Box<T> box = walk_.boxAhead(kind);
    // Neighbours have their first hits at about the same step, and so will most of their trials.
    constexpr int kMostStepsInPlace = 256;
    const T usual = RecordParts<T, Real>::get(bundle.walker.firstHit, 0, kLanes - 1);
    if (kind != Walk::kDraw)
      seek(bundle.trial, box, 16 + static_cast<int>(std::min<T>(usual, kMostStepsInPlace)));
    const Mask seeks = Walk::isSeeking(bundle.trial);
    walk_.beginTrail(bundle.trial.trail, bundle.trial.walker);
    if (seeks.any()) {
      seekers_[0].push({bundle.trial, bundle.place}, seeks);
      bundle.trial.trail.fate.escapeTime = M::select(seeks, Real(1), bundle.trial.trail.fate.escapeTime);
    }
    follow(bundle.trial.trail, box, 1);
    if (const Mask runs = Walk::isRunning(bundle.trial.trail); runs.any())
      followers_[0].push({bundle.trial.trail, bundle.place}, runs);
  }

  // Copies a list's records to their places in the bundles, and empties it.
  template <class Part, PartSet kUnused, class PartOfBundle>
  HWY_INLINE void putBack(LaneList<T, Placed<Part>, kUnused>& list, const PartOfBundle& partOfBundle) {
    using Parts = RecordParts<T, Part, kUnused>;
    for (std::size_t index = 0; index < list.size(); ++index) {
      const auto place = static_cast<std::size_t>(static_cast<int>(list.at(Parts::kCount, index)));
      Part& home = partOfBundle(bundles_[place / kLanes]);
      GB_UNROLL for (const std::size_t part : Parts::kUsed)
          Parts::set(home, part, place % kLanes, list.at(part, index));
    }
    list.truncate(0);
  }

  HWY_NOINLINE void seekTheRest(const Box<T>& box, int steps) {
    for (std::size_t first = 0; first < seekers_[0].size(); first += kLanes) {
      Placed<Trial> seeker;
      const Mask valid = seekers_[0].load(first, seeker);
      seeker.part.seekEnd = M::select(valid, seeker.part.seekEnd, Real(0));
      seek(seeker.part, box, steps);
      const Mask seeks = Walk::isSeeking(seeker.part);
      walk_.beginTrail(seeker.part.trail, seeker.part.walker);
      if (seeks.any()) seekers_[1].push(seeker, seeks);
      followers_[0].push({seeker.part.trail, seeker.place},
                         valid.without(seeks) && Walk::isRunning(seeker.part.trail));
      found_.push(seeker, valid.without(seeks));
      putBack(found_, [](Bundle& bundle) -> auto& { return bundle.trial; });
    }
    seekers_[0].truncate(0);
    std::swap(seekers_[0], seekers_[1]);
  }

  HWY_NOINLINE void followTheRest(const Box<T>& box, int runs) {
    for (std::size_t first = 0; first < followers_[0].size(); first += kLanes) {
      Placed<Trail> follower;
      const Mask valid = followers_[0].load(first, follower);
      follower.part.fate.escapeTime = M::select(valid, Real(0), Real(1));
      follow(follower.part, box, runs);
      const Mask goesOn = Walk::isRunning(follower.part);
      if (goesOn.any()) followers_[1].push(follower, goesOn);
      ended_.push({follower.part.fate, follower.place}, valid.without(goesOn));
    }
    putBack(ended_, [](Bundle& bundle) -> auto& { return bundle.trial.trail.fate; });
    followers_[0].truncate(0);
    std::swap(followers_[0], followers_[1]);
  }

  // Each pass is longer than the last, up to what a stop request can wait for.
  void traceTheRest(const Box<T>& box, const std::stop_token& stop) {
    constexpr int kMostRuns = 256;
    for (int runs = 2; seekers_[0].size() > 0 && !stop.stop_requested(); runs = std::min(2 * runs, kMostRuns))
      seekTheRest(box, runs * kTrailRun);
    for (int runs = 2; followers_[0].size() > 0 && !stop.stop_requested();
         runs = std::min(runs + runs / 2, kMostRuns))
      followTheRest(box, runs);
    seekers_[0].truncate(0);
    followers_[0].truncate(0);
  }

  HWY_INLINE void paint(const Bundle& bundle, const Mask& chosen, const std::stop_token& stop) {
    if (job_.stage.countsPerWeight > 0)
      painter_.paint(bundle.walker, walk_.countsOf(bundle.walker, bundle.dither), bundle.stayed, chosen,
                     stop);
  }

  HWY_NOINLINE void conclude(const WalkWork& work, std::size_t index, uint move) {
    Bundle& bundle = bundles_[index];
    const int kind = walk_.kindOfMove(move);
    bundle.walker.weight = walk_.judge(kind, bundle.trial, bundle.walker, bundle.dice);
    if (kind == Walk::kJumpDown) store(bundle.trial.walker, work.children, index);
    if (!Walk::replaces(kind)) return;
    const Mask isAccepted = M::isLit(bundle.trial.walker);
    paint(bundle, isAccepted && bundle.stayed > Real(0), work.stop);
    bundle.stayed = M::select(isAccepted, Real(1), bundle.stayed + Real(1));
    GB_UNROLL for (const std::size_t part : WalkerParts::kUsed) {
      Real& own = WalkerParts::of(bundle.walker)[part];
      own = M::select(isAccepted, WalkerParts::of(bundle.trial.walker)[part], own);
    }
  }

  std::vector<Instruction<T>> code_;
  VectorWalkJob<T> job_;
  Walk walk_{job_, job_.setup.dynamics};
  WalkPainter<T, kPath> painter_;
  std::vector<Bundle> bundles_;
  // The trials of this pass, and those that are left for the next.
  std::array<Seekers, 2> seekers_;
  std::array<Followers, 2> followers_;
  Seekers found_;
  LaneList<T, Placed<typename M::Fate>> ended_;
};
