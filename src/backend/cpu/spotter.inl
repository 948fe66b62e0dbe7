// M::spotOf(), without the products that are 0 in a view that is turned by a multiple of 90 degrees.

template <class T>
class Spotter {
 public:
  using M = VectorMaths<T>;
  using Real = typename M::Real;

  explicit Spotter(const Projection<T>& view) : view_(view) {
    if (view.toColumn.im == 0 && view.toRow.re == 0) turn_ = Turn::kStraight;
    if (view.toColumn.re == 0 && view.toRow.im == 0) turn_ = Turn::kAcross;
  }

  [[nodiscard]] HWY_INLINE typename M::Spot spotOf(const typename M::Complex& point) const {
    if (turn_ == Turn::kAny) return M::spotOf(view_, point);
    const typename M::Complex offset = M::subtract(point, M::fromPair(view_.center));
    if (turn_ == Turn::kStraight)
      return {M::fma(offset.re, Real(view_.toColumn.re), Real(view_.centerColumn)),
              M::fma(offset.im, Real(view_.toRow.im), Real(view_.centerRow))};
    return {M::fma(offset.im, Real(view_.toColumn.im), Real(view_.centerColumn)),
            M::fma(offset.re, Real(view_.toRow.re), Real(view_.centerRow))};
  }

 private:
  enum class Turn : std::uint8_t { kStraight, kAcross, kAny };

  const Projection<T> view_;
  Turn turn_ = Turn::kAny;
};
