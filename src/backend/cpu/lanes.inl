// A bundle of Highway vectors that reads like one number, so that the maths of kernels/ runs on it unchanged.
// Included once for each Highway target.

namespace hn = hwy::HWY_NAMESPACE;

// Four independent vectors in flight hide the latency of a multiply-add.
constexpr std::size_t kVectors = 4;

// Written out, because loops this small and this many make the compiler several times slower.
#define GB_ON_VECTOR(index, ...)       \
  {                                    \
    constexpr std::size_t i = (index); \
    __VA_ARGS__;                       \
  }
#define GB_EACH_VECTOR(...) \
  GB_ON_VECTOR(0, __VA_ARGS__) GB_ON_VECTOR(1, __VA_ARGS__) GB_ON_VECTOR(2, __VA_ARGS__) GB_ON_VECTOR(3, __VA_ARGS__)
#define GB_LANEWISE(Result, ...)            \
  Result result;                            \
  GB_EACH_VECTOR(result.v[i] = __VA_ARGS__) \
  return result

template <class T>
struct LaneMask {
  static constexpr hn::ScalableTag<T> kTag{};
  hn::Mask<hn::ScalableTag<T>> v[kVectors];

  // The first `count` lanes.
  HWY_INLINE static LaneMask first(std::size_t count) {
    constexpr std::size_t kEach = hn::MaxLanes(kTag);
    GB_LANEWISE(LaneMask, hn::FirstN(kTag, count > i * kEach ? std::min(count - i * kEach, kEach) : 0));
  }

  HWY_INLINE LaneMask operator&&(const LaneMask& b) const { GB_LANEWISE(LaneMask, hn::And(v[i], b.v[i])); }
  HWY_INLINE LaneMask operator||(const LaneMask& b) const { GB_LANEWISE(LaneMask, hn::Or(v[i], b.v[i])); }
  [[nodiscard]] HWY_INLINE LaneMask without(const LaneMask& b) const { GB_LANEWISE(LaneMask, hn::AndNot(b.v[i], v[i])); }

  [[nodiscard]] HWY_INLINE bool any() const {
    return !hn::AllFalse(kTag, hn::Or(hn::Or(v[0], v[1]), hn::Or(v[2], v[3])));
  }
};

template <class T>
struct Lanes {
  static constexpr hn::ScalableTag<T> kTag{};
  static constexpr std::size_t kEach = hn::MaxLanes(kTag);
  static constexpr std::size_t kCount = kVectors * kEach;
  using Mask = LaneMask<T>;

  hn::Vec<hn::ScalableTag<T>> v[kVectors];

  HWY_INLINE Lanes() = default;
  template <class Number>
  HWY_INLINE explicit Lanes(Number value) {
    GB_EACH_VECTOR(v[i] = hn::Set(kTag, static_cast<T>(value)))
  }

  HWY_INLINE static Lanes load(const T* from) { GB_LANEWISE(Lanes, hn::LoadU(kTag, from + i * kEach)); }
  HWY_INLINE void store(T* to) const { GB_EACH_VECTOR(hn::StoreU(v[i], kTag, to + i * kEach)) }

  // Packs the chosen lanes at `to` and returns their number. It may overwrite up to kCount values.
  template <class Chooser>
  HWY_INLINE std::size_t pack(const LaneMask<Chooser>& chosen, T* to) const {
    std::size_t count = 0;
    GB_EACH_VECTOR(const auto mask = hn::RebindMask(kTag, chosen.v[i]); hn::StoreU(hn::Compress(v[i], mask), kTag, to + count);
                   count += hn::CountTrue(kTag, mask))
    return count;
  }

  HWY_INLINE Lanes operator+(const Lanes& b) const { GB_LANEWISE(Lanes, hn::Add(v[i], b.v[i])); }
  HWY_INLINE Lanes operator-(const Lanes& b) const { GB_LANEWISE(Lanes, hn::Sub(v[i], b.v[i])); }
  HWY_INLINE Lanes operator*(const Lanes& b) const { GB_LANEWISE(Lanes, hn::Mul(v[i], b.v[i])); }
  HWY_INLINE Lanes operator/(const Lanes& b) const { GB_LANEWISE(Lanes, hn::Div(v[i], b.v[i])); }
  HWY_INLINE Lanes operator-() const { GB_LANEWISE(Lanes, hn::Neg(v[i])); }
  HWY_INLINE Mask operator==(const Lanes& b) const { GB_LANEWISE(Mask, hn::Eq(v[i], b.v[i])); }
  HWY_INLINE Mask operator<(const Lanes& b) const { GB_LANEWISE(Mask, hn::Lt(v[i], b.v[i])); }
  HWY_INLINE Mask operator>(const Lanes& b) const { GB_LANEWISE(Mask, hn::Gt(v[i], b.v[i])); }
  HWY_INLINE Mask operator<=(const Lanes& b) const { GB_LANEWISE(Mask, hn::Le(v[i], b.v[i])); }
};

template <class T>
struct VectorMaths {
  using Scalar = T;
  using Real = Lanes<T>;
  using Mask = LaneMask<T>;
  using Pair = gb::Pair<T>;
  using Dynamics = gb::Dynamics<T>;
  using Projection = gb::Projection<T>;
  using EscapeSetup = gb::EscapeSetup<T>;
  using One = ScalarMaths<T>;
  using Bits = typename One::Bits;
  using Words = Lanes<Bits>;

  static constexpr bool kWide = One::kWide;
  static constexpr int kFractionBits = One::kFractionBits;
  // From here up, a step of the last bit is 1.
  static constexpr Bits kWholeFrom = Bits{1} << One::kFractionBits;

  GB_FN Words bitsOf(Real x) { GB_LANEWISE(Words, hn::BitCast(Words::kTag, x.v[i])); }

  GB_FN Real fma(Real a, Real b, Real addend) { GB_LANEWISE(Real, hn::MulAdd(a.v[i], b.v[i], addend.v[i])); }
  GB_FN Real fnma(Real a, Real b, Real minuend) { GB_LANEWISE(Real, hn::NegMulAdd(a.v[i], b.v[i], minuend.v[i])); }
  GB_FN Real abs(Real x) { GB_LANEWISE(Real, hn::Abs(x.v[i])); }
  GB_FN Real sqrt(Real x) { GB_LANEWISE(Real, hn::Sqrt(x.v[i])); }
  GB_FN Real floor(Real x) { GB_LANEWISE(Real, hn::Floor(x.v[i])); }
  GB_FN Real select(Mask condition, Real yes, Real no) { GB_LANEWISE(Real, hn::IfThenElse(condition.v[i], yes.v[i], no.v[i])); }
  GB_FN Real infinity() { return Real(std::numeric_limits<T>::infinity()); }
  GB_FN Real smallestNormal() { return Real(std::numeric_limits<T>::min()); }

  // Negative numbers and NaN have greater bits than any positive number.
  GB_FN Mask isInRange(Real x, Real end) {
    GB_LANEWISE(Mask, hn::RebindMask(Real::kTag, hn::Lt(hn::BitCast(Words::kTag, x.v[i]), hn::BitCast(Words::kTag, end.v[i]))));
  }

  GB_FN Real powerOfTwo(Real whole) {
    const Words biased = bitsOf(whole + Real(kWholeFrom + One::kExponentBias));
    GB_LANEWISE(Real, hn::BitCast(Real::kTag, hn::ShiftLeft<kFractionBits>(biased.v[i])));
  }

  GB_FN Real exponentOf(Real x) {
    const Words bits = bitsOf(x);
    const Words marker = bitsOf(Real(kWholeFrom));
    Real biased;
    GB_EACH_VECTOR(biased.v[i] = hn::BitCast(Real::kTag, hn::Or(hn::ShiftRight<kFractionBits>(bits.v[i]), marker.v[i])))
    return biased - Real(kWholeFrom + One::kExponentBias);
  }

  // `least` where x is NaN.
  GB_FN Real lesser(Real x, Real least) { GB_LANEWISE(Real, hn::Min(x.v[i], least.v[i])); }

#include "kernels/maths.inl"

  // The low 32 bits of each lane are the index of a spot that is in view.
  GB_FN Words pixelOf(const Projection& view, Spot spot) {
    if constexpr (kWide) {
      return bitsOf(fma(floor(spot.row), Real(view.rowStride), floor(spot.column)) + Real(kWholeFrom));
    } else {
      const hn::ScalableTag<std::int32_t> whole;
      const auto stride = hn::Set(whole, static_cast<std::int32_t>(view.rowStride));
      GB_LANEWISE(Words, hn::Add(hn::Mul(hn::BitCast(Words::kTag, truncated(spot.row.v[i])), hn::BitCast(Words::kTag, stride)),
                                 hn::BitCast(Words::kTag, truncated(spot.column.v[i]))));
    }
  }

 private:
  template <class Vector>
  GB_FN auto truncated(Vector x) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL
    // ConvertTo() spends several instructions on saturating, which no spot in view needs.
    return hn::Vec512<std::int32_t>{_mm512_cvttps_epi32(x.raw)};
#elif HWY_TARGET == HWY_AVX2
    return hn::Vec256<std::int32_t>{_mm256_cvttps_epi32(x.raw)};
#else
    return hn::ConvertTo(hn::ScalableTag<std::int32_t>(), x);
#endif
  }
};

#undef GB_LANEWISE
#undef GB_EACH_VECTOR
#undef GB_ON_VECTOR
