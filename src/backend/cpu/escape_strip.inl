// A few rows of an escape-time picture. Their orbits run in stages, and the survivors are packed in between.

// Turns escape times into smooth values. All paths share it, since it is slow to compile.
template <class T, std::size_t kCount, class Complex>
HWY_NOINLINE void makeSmooth(std::array<T, kCount>& values, const Complex& z, const Complex& next,
                             const Complex& fromZero) {
  VectorMaths<T>::smoothValueOf(Lanes<T>::load(values.data()), z, next, fromZero).store(values.data());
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
  using Words = typename M::Words;

  static constexpr int kStepsPerCycleTest = 12;

  struct Group {
    Complex c;
    Complex z;
    Words pixels;
  };

  struct List {
    [[nodiscard]] HWY_INLINE Group at(std::size_t first) const {
      return {{Real::load(&cRe[first]), Real::load(&cIm[first])},
              {Real::load(&zRe[first]), Real::load(&zIm[first])},
              Words::load(&pixels[first])};
    }

    HWY_INLINE void append(const Group& group, const Mask& chosen) {
      group.c.re.pack(chosen, &cRe[size]);
      group.c.im.pack(chosen, &cIm[size]);
      group.z.re.pack(chosen, &zRe[size]);
      group.z.im.pack(chosen, &zIm[size]);
      size += group.pixels.pack(chosen, &pixels[size]);
    }

    std::vector<T> cRe;
    std::vector<T> cIm;
    std::vector<T> zRe;
    std::vector<T> zIm;
    std::vector<typename M::Bits> pixels;
    std::size_t size = 0;
  };

  // Each thread keeps its two, since fresh memory for every strip would cost as much as a quick strip does.
  static List& emptyList(std::size_t which, std::size_t most) {
    List& list = perThread<std::array<List, 2>>().at(which);
    for (std::vector<T>* part : {&list.cRe, &list.cIm, &list.zRe, &list.zIm})
      part->resize(most + Real::kCount);
    list.pixels.resize(most + Real::kCount);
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
        running_.append({c, M::startOf(true, setup_.dynamics, c), Words::load(pixels.data())}, open);
      }
    }
  }

  // Survivors are written back into the same list, never ahead of where it is read.
  void runStage(int done, int length, const std::stop_token& stop) {
    const std::size_t count = std::exchange(running_.size, 0);
    for (std::size_t first = 0; first < count; first += Real::kCount) {
      const Group start = running_.at(first);
      const typename M::Drive drive = M::driveOf(kPath, setup_.dynamics, start.c);
      Complex z = start.z;
      Mask alive = Mask::first(count - first);
      for (int k = 1; k <= length && alive.any(); ++k) {
        z = M::nextPoint(kPath, setup_.dynamics, z, drive);
        const Mask escaping = alive.without(M::isWithinRadius(setup_.dynamics, z));
        if (escaping.any()) noteEscapes({start.c, z, start.pixels}, escaping, done + k);
        alive = alive.without(escaping);
        // Rounding gives a program's cycles any length, and beside its steps the test costs nothing.
        if (kPath != kProgram && k % kStepsPerCycleTest != 0) continue;
        alive = alive.without(M::isSame(z, start.z));
        if (stop.stop_requested()) return;
      }
      running_.append({start.c, z, start.pixels}, alive);
    }
  }

  HWY_INLINE void noteEscapes(const Group& group, const Mask& escaping, int time) {
    const std::size_t first = escaped_.size;
    escaped_.append(group, escaping);
    for (std::size_t index = first; index < escaped_.size; ++index)
      times_[escaped_.pixels[index]] = static_cast<std::uint32_t>(time);
  }

  void smoothen() {
    std::array<T, Real::kCount> values{};
    for (std::size_t first = 0; first < escaped_.size; first += Real::kCount) {
      const std::size_t count = std::min(Real::kCount, escaped_.size - first);
      for (std::size_t lane = 0; lane < count; ++lane)
        values[lane] = static_cast<T>(times_[escaped_.pixels[first + lane]]);
      if (setup_.hasDegree != 0) {
        const Group group = escaped_.at(first);
        const typename M::Drive drive = M::driveOf(kPath, setup_.dynamics, group.c);
        const Complex fromZero = kPath == kProgram
                                     ? M::nextPoint(kPath, setup_.dynamics, M::realComplex(Real(0)), drive)
                                     : drive.term;
        makeSmooth(values, group.z, M::nextPoint(kPath, setup_.dynamics, group.z, drive), fromZero);
      }
      for (std::size_t lane = 0; lane < count; ++lane)
        smooth_[escaped_.pixels[first + lane]] = static_cast<float>(values[lane]);
    }
  }

  std::vector<Instruction<T>> code_;
  EscapeSetup<T> setup_;
  std::size_t firstRow_;
  std::size_t width_;
  std::span<std::uint32_t> times_;
  std::span<float> smooth_;
  List& running_;
  // With their escaping points.
  List& escaped_;
};
