// A few rows of an escape-time picture. Their orbits run in stages, and the survivors are packed in between.

// Turns escape times into smooth values. All paths share it, since it is slow to compile.
template <class T, std::size_t kCount, class Complex>
HWY_NOINLINE void makeSmooth(std::array<T, kCount>& values, const Complex& z, const Complex& next,
                             const Complex& fromZero) {
  VectorMaths<T>::smoothValueOf(Lanes<T>::load(values.data()), z, next, fromZero).store(values.data());
}

template <class T, std::size_t kCount>
HWY_NOINLINE void storeAngles(std::array<T, kCount>& values, const typename VectorMaths<T>::Complex& z) {
  VectorMaths<T>::roughSignedAngleOf(z).store(values.data());
}

template <class T, int kPath>
class EscapeStrip {
 public:
  EscapeStrip(const EscapePlan& plan, std::size_t firstRow, std::size_t rows, EscapeMap& map)
      : code_(plan.orbit.instructions<T>()),
        setup_(plan.setup<T>(code_.data())),
        firstRow_(firstRow),
        width_(map.size().columns()),
        times_(map.times().subspan(firstRow * width_, rows * width_)),
        smooth_(map.smooth().subspan(firstRow * width_, rows * width_)),
        angles_(map.hasAngles() ? map.angles().subspan(firstRow * width_, rows * width_) : map.angles()),
        running_(emptyList(0, times_.size())),
        escaped_(emptyList(1, times_.size())) {}

  void trace(const std::stop_token& stop) {
    begin();
    for (int done = 0; done < setup_.limit && running_.size > 0 && !stop.stop_requested();) {
      const int wanted = std::max(1, done / 2 / kStepsPerCycleTest) * kStepsPerCycleTest;
      const int length = std::min(wanted, setup_.limit - done);
      runStage(done, length, stop);
      done += length;
    }
    smoothen();
  }

 private:
  using M = VectorMaths<T>;
  using Real = typename M::Real;
  using Mask = typename M::Mask;
  using Complex = typename M::Complex;
  using State = typename M::OrbitState;
  using Words = typename M::Words;

  static constexpr int kStepsPerCycleTest = 12;

  struct List {
    HWY_INLINE void append(const State& state, const Words& ofPixels, const Mask& chosen) {
      forParts<kPath>([&](const Real& part, std::vector<T>& column)
                          GB_INLINE_LAMBDA { part.pack(chosen, &column[size]); },
                      state, states);
      size += ofPixels.pack(chosen, &pixels[size]);
    }

    OrbitState<std::vector<T>> states;
    std::vector<typename M::Bits> pixels;
    // Of orbits that may have converged: the squared length of the step before the last.
    std::vector<T> stepsBefore;
    std::size_t size = 0;
  };

  [[nodiscard]] HWY_INLINE typename M::template Stepper<kPath> stepper() const { return {setup_.dynamics}; }

  // Each thread keeps its two, since fresh memory for every strip would cost as much as a quick strip does.
  [[nodiscard]] List& emptyList(std::size_t which, std::size_t most) const {
    List& list = perThread<std::array<List, 2>>().at(which);
    forParts<kPath>([&](std::vector<T>& column) { column.resize(most + Real::kCount); }, list.states);
    list.pixels.resize(most + Real::kCount);
    if (stepper().converges()) list.stepsBefore.resize(most + Real::kCount);
    list.size = 0;
    return list;
  }

  void begin() {
    std::ranges::fill(times_, 0);
    std::ranges::fill(smooth_, 0.0F);
    std::array<T, Real::kCount> counting{};
    std::iota(counting.begin(), counting.end(), T{0});
    std::array<typename M::Bits, Real::kCount> pixels{};
    for (std::size_t row = 0; row * width_ < times_.size(); ++row) {
      for (std::size_t column = 0; column < width_; column += Real::kCount) {
        std::iota(pixels.begin(), pixels.end(), static_cast<uint>(row * width_ + column));
        const Complex c =
            M::pointOfPixel(setup_, Real::load(counting.data()) + Real(column), Real(firstRow_ + row));
        Mask open = Mask::first(width_ - column);
        if (setup_.mandelbrot != 0) open = open.without(M::isInMainBulbs(c));
        running_.append(stepper().startAt(c), Words::load(pixels.data()), open);
      }
    }
  }

  // Survivors are written back into the same list, never ahead of where it is read.
  void runStage(int done, int length, const std::stop_token& stop) {
    const std::size_t count = std::exchange(running_.size, 0);
    for (std::size_t first = 0; first < count; first += Real::kCount) {
      const State start = loadStates<T, kPath>(running_.states, first);
      const Words pixels = Words::load(&running_.pixels[first]);
      const typename M::Drive drive = stepper().driveAt(start.c);
      State state = start;
      Mask alive = Mask::first(count - first);
      for (int k = 1; k <= length && alive.any(); ++k) {
        if (stepper().converges()) stepBefore_ = M::squaredStepOf(state);
        stepper().advance(state, drive);
        const Mask escaping = alive.without(stepper().goesOn(state));
        if (escaping.any()) noteEscapes(state, pixels, escaping, done + k);
        alive = alive.without(escaping);
        // Rounding gives a program's cycles any length, and beside its steps the test costs nothing.
        if (kPath != kProgram && k % kStepsPerCycleTest != 0) continue;
        alive = alive.without(stepper().repeats(state, start.z, start.previous));
        if (stop.stop_requested()) return;
      }
      running_.append(state, pixels, alive);
    }
  }

  HWY_INLINE void noteEscapes(const State& state, const Words& pixels, const Mask& escaping, int time) {
    const std::size_t first = escaped_.size;
    if (stepper().converges()) stepBefore_.pack(escaping, &escaped_.stepsBefore[first]);
    escaped_.append(state, pixels, escaping);
    for (std::size_t index = first; index < escaped_.size; ++index)
      times_[escaped_.pixels[index]] = static_cast<std::uint32_t>(time);
  }

  void smoothen() {
    std::array<T, Real::kCount> values{};
    for (std::size_t first = 0; first < escaped_.size; first += Real::kCount) {
      const std::size_t count = std::min(Real::kCount, escaped_.size - first);
      for (std::size_t lane = 0; lane < count; ++lane)
        values[lane] = static_cast<T>(times_[escaped_.pixels[first + lane]]);
      const State state = loadStates<T, kPath>(escaped_.states, first);
      const Real times = Real::load(values.data());
      if (setup_.hasDegree != 0) {
        const typename M::Drive drive = stepper().driveAt(state.c);
        const Complex zero = M::realComplex(Real(0));
        const Complex fromZero = kPath == kProgram ? stepper().pointAfter(zero, zero, drive) : drive.term;
        makeSmooth(values, state.z, stepper().pointAfter(state.z, state.previous, drive), fromZero);
      }
      if (stepper().converges()) {
        M::select(stepper().isWithinRadius(state.z),
                  M::convergedValueOf(times, Real::load(&escaped_.stepsBefore[first]),
                                      M::squaredStepOf(state), Real(setup_.dynamics.convergeSquared)),
                  Real::load(values.data()))
            .store(values.data());
      }
      scatter(values, first, count, smooth_);
      if (angles_.empty()) continue;
      storeAngles(values, state.z);
      scatter(values, first, count, angles_);
    }
  }

  HWY_INLINE void scatter(std::span<const T> values, std::size_t first, std::size_t count,
                          std::span<float> pixels) const {
    for (std::size_t lane = 0; lane < count; ++lane)
      pixels[escaped_.pixels[first + lane]] = static_cast<float>(values[lane]);
  }

  Real stepBefore_;
  std::vector<Instruction<T>> code_;
  EscapeSetup<T> setup_;
  std::size_t firstRow_;
  std::size_t width_;
  std::span<std::uint32_t> times_;
  std::span<float> smooth_;
  std::span<float> angles_;
  List& running_;
  // With their escaping points.
  List& escaped_;
};
