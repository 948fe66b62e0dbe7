// Escape-time pictures, a tile of neighbouring pixels at a time. Neighbours mostly end together.

template <class T, int kPath>
class EscapeTiles {
 public:
  explicit EscapeTiles(const EscapePlan& plan)
      : code_(plan.orbit.instructions<T>()), setup_(plan.setup<T>(code_.data())) {}

  void traceStrip(std::size_t firstRow, std::size_t rows, EscapeMap& map, const std::stop_token& stop) const {
    const std::size_t width = map.size().columns();
    for (std::size_t firstColumn = 0; firstColumn < width && !stop.stop_requested();
         firstColumn += kTileColumns) {
      // Lanes past the picture's edge repeat its last pixel.
      const auto columnOf = [&](std::size_t lane) {
        return std::min(firstColumn + lane % kTileColumns, width - 1);
      };
      const auto rowOf = [&](std::size_t lane) { return firstRow + std::min(lane / kTileColumns, rows - 1); };
      std::array<T, Real::kCount> columns{};
      std::array<T, Real::kCount> tileRows{};
      for (std::size_t lane = 0; lane < Real::kCount; ++lane) {
        columns[lane] = static_cast<T>(static_cast<int>(columnOf(lane)));
        tileRows[lane] = static_cast<T>(static_cast<int>(rowOf(lane)));
      }
      const Tile tile =
          traceTile(M::pointOfPixel(setup_, Real::load(columns.data()), Real::load(tileRows.data())), stop);
      for (std::size_t lane = 0; lane < Real::kCount; ++lane) {
        const std::size_t pixel = rowOf(lane) * width + columnOf(lane);
        const int time =
            static_cast<int>(tile.thousands[lane]) * kThousand + static_cast<int>(tile.ones[lane]);
        map.times()[pixel] = static_cast<std::uint32_t>(time);
        map.smooth()[pixel] =
            time == 0 ? 0 : static_cast<float>(static_cast<T>(time) + tile.smoothOffsets[lane]);
      }
    }
  }

 private:
  using M = VectorMaths<T>;
  using Real = typename M::Real;
  using Mask = typename M::Mask;
  using Complex = typename M::Complex;

  static constexpr std::size_t kTileColumns = Real::kCount / kEscapeStripRows;
  // A float cannot hold every escape time, so a time is kept in two parts.
  static constexpr int kThousand = 1000;

  struct Tile {
    std::array<T, Real::kCount> thousands;
    std::array<T, Real::kCount> ones;
    std::array<T, Real::kCount> smoothOffsets;
  };

  [[nodiscard]] HWY_INLINE Tile traceTile(const Complex& c, const std::stop_token& stop) const {
    const Dynamics<T>& dynamics = setup_.dynamics;
    const typename M::Drive drive = M::driveOf(kPath, dynamics, c);
    Complex z = M::startOf(true, dynamics, c);
    Complex saved = z;
    Complex last = z;
    Real thousands(0);
    Real ones(0);
    Mask running = Mask::first(Real::kCount);
    if (setup_.mandelbrot != 0) running = running.without(M::isInMainBulbs(c));
    constexpr int kStepsPerCycleTest = 12;
    int nextSave = kStepsPerCycleTest;
    for (int k = 1; k <= setup_.limit && running.any(); ++k) {
      z = M::nextPoint(kPath, dynamics, z, drive);
      const Mask escaping = running.without(M::isWithinRadius(dynamics, z));
      if (escaping.any()) {
        last = M::choose(escaping, z, last);
        thousands = M::select(escaping, Real(k / kThousand), thousands);
        ones = M::select(escaping, Real(k % kThousand), ones);
        running = running.without(escaping);
      }
      if (k % kStepsPerCycleTest != 0) continue;
      running = running.without(M::isSame(z, saved));
      if (k >= nextSave) {
        saved = z;
        nextSave = k + k / 2;
      }
      if (stop.stop_requested()) break;
    }
    Tile tile{};
    thousands.store(tile.thousands.data());
    ones.store(tile.ones.data());
    M::smoothOffset(kPath, dynamics, last, c, drive).store(tile.smoothOffsets.data());
    return tile;
  }

  std::vector<Instruction<T>> code_;
  EscapeSetup<T> setup_;
};
