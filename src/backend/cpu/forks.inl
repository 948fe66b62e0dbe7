// The pins and the forking steps of a group of orbits. See kForkCells.

template <class T>
class Forks {
 public:
  using M = VectorMaths<T>;
  using Real = typename M::Real;

  // For the `count` orbits that were just popped off the queue.
  HWY_NOINLINE Forks(const OrbitQueue<T>& queue, std::size_t count, std::span<const Cell> cells) {
    for (std::size_t lane = 0; lane < count; ++lane) {
      const std::size_t first = queue.tags[queue.size + lane] >> kTagCellShift;
      const auto pin = ScalarMaths<T>::pinnedPoint(cells[first + 1]);
      re_[lane] = pin.re;
      im_[lane] = pin.im;
      steps_[lane] = static_cast<T>(cells[first + 2].x);
    }
  }

  // What each orbit takes the step after step `k` with.
  [[nodiscard]] HWY_INLINE typename M::Complex cAfter(int k, const typename M::Complex& own) const {
    return M::choose(Real(k) < Real::load(steps_.data()), {Real::load(re_.data()), Real::load(im_.data())},
                     own);
  }

  // The next step after `k` at which any forks, or else `end`.
  [[nodiscard]] int nextAfter(int k, int end) const {
    for (const T step : steps_)
      end = static_cast<int>(step) > k ? std::min(end, static_cast<int>(step)) : end;
    return end;
  }

 private:
  std::array<T, Real::kCount> re_{};
  std::array<T, Real::kCount> im_{};
  std::array<T, Real::kCount> steps_{};
};
