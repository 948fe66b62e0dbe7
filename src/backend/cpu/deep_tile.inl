// One tile of a deep zoom. Neighbours follow the reference together for long, so a bundle of them shares its
// waypoint and its skips. Those that are rebased all start at an anchor, where they are bundled anew.

template <bool kSquare>
struct BundleMaths : VectorMaths<double> {
  using VectorMaths::add;
  using VectorMaths::conjugate;
  using VectorMaths::multiply;
  using VectorMaths::multiplyAdd;
  using VectorMaths::negate;
  using VectorMaths::scale;

  const DeepSetup& setup;

  GB_FN bool isSquare() { return kSquare; }
  GB_FN double greatestOf(const Real& x) {
    return hn::GetLane(hn::MaxOfLanes(Real::kTag, hn::Max(hn::Max(x.v[0], x.v[1]), hn::Max(x.v[2], x.v[3]))));
  }
  GB_FN bool allOf(const Mask& condition) { return condition.all(); }

#include "kernels/deep/deep.inl"
};

class DeepTile {
 public:
  DeepTile(const DeepSetup& setup, const EscapeRows& wanted, EscapeMap& map)
      : setup_(setup), one_{setup}, wanted_(wanted), map_(map) {}

  // In squares, whose pixels are more alike than those of a row.
  void begin(std::size_t firstColumn, std::size_t columns, std::size_t firstRow) {
    constexpr std::size_t kSide = 4;
    const std::size_t endRow = std::min(firstRow + kEscapeStripRows, map_.size().rows());
    std::deque<Pixel>& queue = waiting_[0];
    for (std::size_t left = firstColumn; left < firstColumn + columns; left += kSide) {
      for (std::size_t row = firstRow; row < endRow; ++row) {
        for (std::size_t column = left; column < std::min(left + kSide, firstColumn + columns); ++column) {
          const auto deltaC = one_.deltaCOf(static_cast<uint>(column), static_cast<uint>(row));
          queue.push_back({one_.beginOrbit(deltaC), one_.drivingPart(deltaC), static_cast<uint>(column),
                           static_cast<uint>(row)});
        }
      }
    }
  }

  void trace(const std::stop_token& stop) {
    const auto lengthOf = [](const auto& entry) { return entry.second.size(); };
    while (!stop.stop_requested()) {
      std::deque<Pixel>& queue = std::ranges::max_element(waiting_, {}, lengthOf)->second;
      if (queue.empty()) return;
      for (; count_ < kCount && !queue.empty(); queue.pop_front()) bundle_[count_++] = queue.front();
      while (count_ > 0 && !stop.stop_requested()) advance(!queue.empty());
    }
  }

 private:
  using Real = Lanes<double>;
  static constexpr std::size_t kCount = Real::kCount;
  using Numbers = std::array<double, kCount>;

  struct Pixel {
    DeepOrbit orbit;
    ScaledPair deltaC;
    uint column;
    uint row;
    // As it was after an earlier rebase.
    DeepOrbit earlier{};

    // Near the middle of a small copy of the set, the reference lasts one period, and cannot be skipped
    // along. But the pixel soon repeats itself exactly, which Brent's method sees.
    bool hasCycled() {
      const auto partsOf = [](const DeepOrbit& each) {
        return std::tie(each.waypoint, each.delta.re, each.delta.im, each.delta.exponent);
      };
      if (earlier.time > 0 && partsOf(earlier) == partsOf(orbit)) return true;
      if (orbit.time / 2 >= earlier.time) earlier = orbit;
      return false;
    }
  };

  struct Outcome {
    // 1 for a pixel that has escaped.
    Numbers escapes;
    bool needsRebasing;
  };

  // Spare lanes repeat the first pixel, so that they ask for nothing that it does not.
  template <class M, bool kScaled, class Choose>
  HWY_INLINE auto gather(const Choose& choose) const {
    Numbers re;
    Numbers im;
    Numbers exponents;
    for (std::size_t lane = 0; lane < kCount; ++lane) {
      const ScaledPair& pair = choose(bundle_[lane < count_ ? lane : 0]);
      re[lane] = pair.re;
      im[lane] = pair.im;
      exponents[lane] = pair.exponent;
    }
    const typename M::Complex mantissa{Real::load(re.data()), Real::load(im.data())};
    if constexpr (kScaled) {
      return M::normalised(mantissa, Real::load(exponents.data()));
    } else {
      return M::plainOf(M::scaledOf(mantissa, Real::load(exponents.data())));
    }
  }

  template <bool kScaled, bool kSquare>
  HWY_NOINLINE Outcome walk(int mostSteps) {
    using M = BundleMaths<kSquare>;
    // So that a request to stop is seen soon.
    int turns = 1 << 16;
    M maths{{}, setup_};
    auto delta = gather<M, kScaled>([](const Pixel& pixel) -> auto& { return pixel.orbit.delta; });
    const auto deltaC = gather<M, kScaled>([](const Pixel& pixel) -> auto& { return pixel.deltaC; });
    uint waypoint = bundle_[0].orbit.waypoint;
    const int steps = maths.walk(delta, deltaC, waypoint, mostSteps, turns);

    Outcome outcome;
    M::select(maths.staysWithin(setup_.waypoints[waypoint], delta), Real(0), Real(1))
        .store(outcome.escapes.data());
    outcome.needsRebasing = maths.anyNeedsRebasing(setup_.waypoints[waypoint], delta);
    Numbers re;
    Numbers im;
    Numbers exponents{};
    if constexpr (kScaled) {
      delta.mantissa.re.store(re.data());
      delta.mantissa.im.store(im.data());
      delta.exponent.store(exponents.data());
    } else {
      delta.re.store(re.data());
      delta.im.store(im.data());
    }
    for (std::size_t lane = 0; lane < count_; ++lane) {
      DeepOrbit& orbit = bundle_[lane].orbit;
      orbit = {{re[lane], im[lane], exponents[lane]}, waypoint, orbit.time + steps};
    }
    return outcome;
  }

  Outcome walkInFittingNumbers() {
    int latest = 0;
    bool needsScaling = false;
    for (const Pixel& pixel : std::span(bundle_).first(count_)) {
      latest = std::max(latest, pixel.orbit.time);
      needsScaling = needsScaling || one_.needsScaling(pixel.orbit);
    }
    if (needsScaling) return walk<true, false>(setup_.limit - latest);
    return setup_.isSquare != 0 ? walk<false, true>(setup_.limit - latest)
                                : walk<false, false>(setup_.limit - latest);
  }

  // A bundle that is half empty joins the others at the first chance.
  void advance(bool othersWait) {
    const Outcome outcome = walkInFittingNumbers();
    const bool rebases = outcome.needsRebasing || (othersWait && 2 * count_ <= kCount);
    std::size_t kept = 0;
    for (std::size_t lane = 0; lane < count_; ++lane) {
      Pixel& pixel = bundle_[lane];
      if (outcome.escapes[lane] != 0 || pixel.orbit.time == setup_.limit) {
        finish(pixel, outcome.escapes[lane] != 0);
      } else if (rebases && one_.rebase(pixel.orbit)) {
        pixel.hasCycled() ? finish(pixel, false) : waiting_[pixel.orbit.waypoint].push_back(pixel);
      } else {
        bundle_[kept++] = pixel;
      }
    }
    count_ = kept;
  }

  void finish(const Pixel& pixel, bool hasEscaped) {
    if (pixel.row < wanted_.first || pixel.row >= wanted_.first + wanted_.count) return;
    const std::size_t index = pixel.row * map_.size().columns() + pixel.column;
    map_.times()[index] = hasEscaped ? static_cast<std::uint32_t>(pixel.orbit.time) : 0;
    map_.smooth()[index] = hasEscaped ? static_cast<float>(one_.smoothValueOf(pixel.orbit)) : 0;
    if (hasEscaped && map_.hasAngles())
      map_.angles()[index] =
          static_cast<float>(HostDeepMaths::roughSignedAngleOf(one_.lastPointOf(pixel.orbit)));
  }

  const DeepSetup& setup_;
  HostDeepMaths one_;
  const EscapeRows& wanted_;
  EscapeMap& map_;
  // By the waypoint that they start at.
  std::map<uint, std::deque<Pixel>> waiting_;
  std::array<Pixel, kCount> bundle_{};
  std::size_t count_ = 0;
};
