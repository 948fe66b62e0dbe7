// A bundle of Highway vectors that reads like one number, so that the maths of kernels/ runs on it unchanged.
// Included once for each Highway target. An includer that defines GB_SMALL_BUNDLES must give it a namespace
// of its own.

namespace hn = hwy::HWY_NAMESPACE;

// Four independent vectors in flight hide the latency of a multiply-add. Work with many values at once does
// better with two wide ones.
#if defined(GB_SMALL_BUNDLES) && HWY_TARGET <= HWY_AVX2
constexpr std::size_t kVectors = 2;
#define GB_ON_LATER_VECTORS(...)
#else
constexpr std::size_t kVectors = 4;
#define GB_ON_LATER_VECTORS(...) GB_ON_VECTOR(2, __VA_ARGS__) GB_ON_VECTOR(3, __VA_ARGS__)
#endif

// Written out, because loops this small and this many make the compiler several times slower.
#define GB_ON_VECTOR(index, ...)       \
  {                                    \
    constexpr std::size_t i = (index); \
    __VA_ARGS__;                       \
  }
#define GB_EACH_VECTOR(...)    \
  GB_ON_VECTOR(0, __VA_ARGS__) \
  GB_ON_VECTOR(1, __VA_ARGS__) GB_ON_LATER_VECTORS(__VA_ARGS__)
#define GB_LANEWISE(Result, ...)            \
  Result result;                            \
  GB_EACH_VECTOR(result.v[i] = __VA_ARGS__) \
  return result

// Highway 1.0's Compress() copies its lookup table onto the stack at every call.
template <class Vector, class Chosen>
HWY_INLINE Vector packed(Vector vector, Chosen chosen) {
#if HWY_TARGET == HWY_AVX3
  const hn::DFromV<Vector> tag;
  const auto bits = hn::BitCast(hn::RebindToUnsigned<decltype(tag)>(), vector);
  const __m512i result = sizeof(hn::TFromV<Vector>) == 4
                             ? _mm512_maskz_compress_epi32(chosen.raw, bits.raw)
                             : _mm512_maskz_compress_epi64(static_cast<__mmask8>(chosen.raw), bits.raw);
  return hn::BitCast(tag, decltype(bits){result});
#elif HWY_TARGET == HWY_AVX2
  // For each choice among eight words, their indices, a byte each. A double is two words, chosen together.
  static constexpr auto kOrders = [] {
    std::array<std::uint64_t, 256> orders{};
    for (unsigned choice = 0; choice < orders.size(); ++choice) {
      for (unsigned word = 8; word-- > 0;)
        orders[choice] = (choice >> word & 1U) != 0 ? orders[choice] << 8U | word : orders[choice];
    }
    return orders;
  }();
  const hn::DFromV<Vector> tag;
  const hn::Full256<float> words;
  const auto choice =
      static_cast<std::size_t>(_mm256_movemask_ps(hn::BitCast(words, hn::VecFromMask(tag, chosen)).raw));
  const __m256i order = _mm256_cvtepu8_epi32(_mm_cvtsi64_si128(static_cast<std::int64_t>(kOrders[choice])));
  return hn::BitCast(tag, hn::Vec256<float>{_mm256_permutevar8x32_ps(hn::BitCast(words, vector).raw, order)});
#elif HWY_TARGET == HWY_WASM
  // For each choice of four words, the bytes of their indices.
  static constexpr auto kOrders = [] {
    std::array<std::array<std::uint8_t, 16>, 16> orders{};
    for (unsigned choice = 0; choice < orders.size(); ++choice) {
      for (unsigned byte = 0, next = 0; byte < 16; ++byte) {
        if ((choice >> byte / 4 & 1U) != 0) orders[choice][next++] = static_cast<std::uint8_t>(byte);
      }
    }
    return orders;
  }();
  const v128_t order = wasm_v128_load(kOrders[wasm_i32x4_bitmask(std::bit_cast<v128_t>(chosen.raw))].data());
  return {std::bit_cast<decltype(vector.raw)>(wasm_i8x16_swizzle(std::bit_cast<v128_t>(vector.raw), order))};
#else
  return hn::Compress(vector, chosen);
#endif
}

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
  HWY_INLINE LaneMask operator!() const { GB_LANEWISE(LaneMask, hn::Not(v[i])); }
  [[nodiscard]] HWY_INLINE LaneMask without(const LaneMask& b) const {
    GB_LANEWISE(LaneMask, hn::AndNot(b.v[i], v[i]));
  }

  [[nodiscard]] HWY_INLINE bool any() const {
    return !hn::AllFalse(kTag, hn::Or(hn::Or(v[0], v[1]), hn::Or(v[kVectors - 2], v[kVectors - 1])));
  }
  [[nodiscard]] HWY_INLINE bool all() const {
    return hn::AllTrue(kTag, hn::And(hn::And(v[0], v[1]), hn::And(v[kVectors - 2], v[kVectors - 1])));
  }
};

template <class T>
struct Lanes {
  static constexpr hn::ScalableTag<T> kTag{};
  static constexpr std::size_t kEach = hn::MaxLanes(kTag);
  static constexpr std::size_t kCount = kVectors * kEach;
  using Mask = LaneMask<T>;

  hn::Vec<hn::ScalableTag<T>> v[kVectors];

  Lanes() = default;
  template <class Number>
  HWY_INLINE explicit Lanes(Number value){GB_EACH_VECTOR(v[i] = hn::Set(kTag, static_cast<T>(value)))}

  HWY_INLINE static Lanes load(const T* from) {
    GB_LANEWISE(Lanes, hn::LoadU(kTag, from + i * kEach));
  }
  HWY_INLINE void store(T* to) const { GB_EACH_VECTOR(hn::StoreU(v[i], kTag, to + i * kEach)) }

  // Packs the chosen lanes at `to` and returns their number. It may overwrite up to kCount values.
  template <class Chooser>
  HWY_INLINE std::size_t pack(const LaneMask<Chooser>& chosen, T* to) const {
    std::size_t count = 0;
    GB_EACH_VECTOR(const auto mask = hn::RebindMask(kTag, chosen.v[i]);
                   hn::StoreU(packed(v[i], mask), kTag, to + count); count += hn::CountTrue(kTag, mask))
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

template <class T, bool kFuses = true>
struct VectorMaths {
  using Scalar = T;
  using Real = Lanes<T>;
  using Mask = LaneMask<T>;
  using Pair = gb::Pair<T>;
  using Complex = gb::Pair<Real>;
  using OrbitState = gb::OrbitState<Real>;
  using Instruction = gb::Instruction<T>;
  using Dynamics = gb::Dynamics<T>;
  using Projection = gb::Projection<T>;
  using Box = gb::Box<T>;
  using WalkStage = gb::WalkStage<T>;
  using EscapeSetup = gb::EscapeSetup<T>;
  using One = ScalarMaths<T>;
  using Bits = typename One::Bits;
  using Words = Lanes<Bits>;

  static constexpr bool kWide = One::kWide;
  static constexpr int kFractionBits = One::kFractionBits;
  // From here up, a step of the last bit is 1.
  static constexpr Bits kWholeFrom = Bits{1} << One::kFractionBits;

  GB_FN Words bitsOf(Real x) { GB_LANEWISE(Words, hn::BitCast(Words::kTag, x.v[i])); }

  GB_FN Real fma(Real a, Real b, Real addend) {
    if constexpr (!kFuses) return a * b + addend;
    GB_LANEWISE(Real, hn::MulAdd(a.v[i], b.v[i], addend.v[i]));
  }
  GB_FN Real fnma(Real a, Real b, Real minuend) {
    if constexpr (!kFuses) return minuend - a * b;
    GB_LANEWISE(Real, hn::NegMulAdd(a.v[i], b.v[i], minuend.v[i]));
  }
  GB_FN Real abs(Real x) { GB_LANEWISE(Real, hn::Abs(x.v[i])); }
  GB_FN Real absIf(bool condition, Real x) {
    const auto kept = hn::BitCast(Real::kTag, hn::Set(Words::kTag, ~Bits{0} >> (condition ? 1U : 0U)));
    GB_LANEWISE(Real, hn::And(x.v[i], kept));
  }
  GB_FN Real negateIf(bool condition, Real x) {
    const auto sign = hn::Set(Real::kTag, condition ? T{-0.0} : T{0});
    GB_LANEWISE(Real, hn::Xor(x.v[i], sign));
  }
  GB_FN Real sqrt(Real x) { GB_LANEWISE(Real, hn::Sqrt(x.v[i])); }
  GB_FN Real floor(Real x) { GB_LANEWISE(Real, hn::Floor(x.v[i])); }
  GB_FN Real select(Mask condition, Real yes, Real no) {
    GB_LANEWISE(Real, hn::IfThenElse(condition.v[i], yes.v[i], no.v[i]));
  }

  GB_FN bool anyOf(Mask condition) { return condition.any(); }

  GB_FN Real infinity() { return Real(std::numeric_limits<T>::infinity()); }
  GB_FN Real smallestNormal() { return Real(std::numeric_limits<T>::min()); }

  // Negative numbers and NaN have greater bits than any positive number.
  GB_FN Mask isInRange(Real x, Real end) {
    GB_LANEWISE(Mask, hn::RebindMask(Real::kTag, hn::Lt(hn::BitCast(Words::kTag, x.v[i]),
                                                        hn::BitCast(Words::kTag, end.v[i]))));
  }

  GB_FN Real powerOfTwo(Real whole) {
    const Words biased = bitsOf(whole + Real(kWholeFrom + One::kExponentBias));
    GB_LANEWISE(Real, hn::BitCast(Real::kTag, hn::ShiftLeft<kFractionBits>(biased.v[i])));
  }

  GB_FN Real exponentOf(Real x) {
    const Words bits = bitsOf(x);
    const Words marker = bitsOf(Real(kWholeFrom));
    Real biased;
    GB_EACH_VECTOR(biased.v[i] =
                       hn::BitCast(Real::kTag, hn::Or(hn::ShiftRight<kFractionBits>(bits.v[i]), marker.v[i])))
    return biased - Real(kWholeFrom + One::kExponentBias);
  }

  // `least` where x is NaN.
  GB_FN Real lesser(Real x, Real least) { GB_LANEWISE(Real, hn::Min(x.v[i], least.v[i])); }

  GB_FN Real greater(Real a, Real b) { GB_LANEWISE(Real, hn::Max(a.v[i], b.v[i])); }

  // Whether the chosen lanes all agree with `word` in these bits.
  GB_FN bool shareLowBits(Words words, Bits word, Bits bits, Mask chosen) {
    const auto low = hn::Set(Words::kTag, bits);
    const auto wanted = hn::And(hn::Set(Words::kTag, word), low);
    Mask same;
    GB_EACH_VECTOR(same.v[i] = hn::RebindMask(Real::kTag, hn::Eq(hn::And(words.v[i], low), wanted)))
    return !chosen.without(same).any();
  }

#include "kernels/orbit/maths.inl"
#include "vectors/interpreter.inl"

  template <int kPath>
  struct Stepper {
    static constexpr bool kStartMayBeProgram = true;
#include "kernels/orbit/stepper.inl"
  };

  // Defined in walk_block.inl.
  template <int kPath>
  struct Walk;

  // The low 32 bits of each lane are the pixelIndex() of a spot that is in view.
  GB_FN Words pixelOf(const Projection& view, Spot spot) {
    const Words rows = wholeOf(spot.row);
    const Words columns = wholeOf(spot.column);
    if (view.tileShift == 0) {
      GB_LANEWISE(Words, hn::Add(lowProduct(rows.v[i], view.rowStride), columns.v[i]));
    }
    const auto withinTile = hn::Set(Words::kTag, (1U << kTileShift) - 1);
    GB_LANEWISE(Words, hn::Add(hn::Add(lowProduct(hn::AndNot(withinTile, rows.v[i]), view.rowStride),
                                       hn::ShiftLeft<kTileShift>(columns.v[i])),
                               hn::And(rows.v[i], withinTile)));
  }

  // Likewise the counterOf() each pixel in its own plane, from the start of a histogram with fewer than 2^32.
  GB_FN Words countersOf(CounterLayout layout, Words pixels, bool odd, Real planes) {
    const Words whole = wholeOf(planes);
    const auto all = [](std::uint64_t value)
                         GB_INLINE_LAMBDA { return hn::Set(Words::kTag, static_cast<uint>(value)); };
    const auto inPlane = [&](auto words) GB_INLINE_LAMBDA {
      if (!odd) return words;
      const auto pixel = hn::And(words, all(UINT32_MAX));
      const auto inHalf =
          hn::Or(hn::ShiftRightSame(pixel, static_cast<int>(layout.halfBufferShift)), hn::And(pixel, all(1)));
      return hn::IfThenElse(hn::Eq(hn::And(pixel, all((2U << layout.halfBufferShift) - 2U)), all(0)),
                            hn::Add(inHalf, all(pixelCounters(layout))), pixel);
    };
    GB_LANEWISE(Words, hn::Add(inPlane(pixels.v[i]),
                               lowProduct(whole.v[i], static_cast<uint>(planeCounters(layout)))));
  }

  // A plain loop, which the compiler vectorises.
  GB_FN Real ditherAt(const Complex& point) {
    std::array<T, Real::kCount> re;
    std::array<T, Real::kCount> im;
    point.re.store(re.data());
    point.im.store(im.data());
    GB_UNROLL_BY(1)
    for (std::size_t lane = 0; lane < Real::kCount; ++lane) re[lane] = One::ditherAt({re[lane], im[lane]});
    return Real::load(re.data());
  }

  // Of floats. The indices are whole numbers.
  GB_FN Real gathered(const T* table, Real indices) {
    GB_LANEWISE(Real, hn::GatherIndex(Real::kTag, table, truncated(indices.v[i])));
  }

 protected:
  // In the low 32 bits.
  GB_FN Words wholeOf(Real x) {
    if constexpr (kWide) {
      return bitsOf(floor(x) + Real(kWholeFrom));
    } else {
      GB_LANEWISE(Words, hn::BitCast(Words::kTag, truncated(x.v[i])));
    }
  }

  template <class Vector>
  GB_FN Vector lowProduct(Vector words, uint factor) {
#if HWY_TARGET == HWY_SCALAR
    return hn::Set(Words::kTag, hn::GetLane(words) * factor);
#else
    const hn::ScalableTag<std::uint32_t> halves;
    return hn::BitCast(Words::kTag, hn::Mul(hn::BitCast(halves, words), hn::Set(halves, factor)));
#endif
  }

  template <class Vector>
  GB_FN auto truncated(Vector x) {
#if HWY_TARGET == HWY_AVX3
    // ConvertTo() spends several instructions on saturating, which no spot in view needs.
    return hn::Vec512<std::int32_t>{_mm512_cvttps_epi32(x.raw)};
#elif HWY_TARGET == HWY_AVX2
    return hn::Vec256<std::int32_t>{_mm256_cvttps_epi32(x.raw)};
#else
    // Lanes that have escaped may hold NaN, which plain C++ must not convert.
    return hn::ConvertTo(hn::ScalableTag<std::int32_t>(), hn::IfThenElseZero(hn::Eq(x, x), x));
#endif
  }
};

#undef GB_LANEWISE
#undef GB_EACH_VECTOR
#undef GB_ON_LATER_VECTORS
#undef GB_ON_VECTOR
