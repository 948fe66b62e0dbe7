#include "viewer/shrinking.h"

#include "base/parallel.h"

namespace gb {

Scene shrunkScene(const Scene& scene, std::int64_t factor) {
  Scene small = scene;
  small.image = {(scene.image.width + factor - 1) / factor, (scene.image.height + factor - 1) / factor};
  small.view.span = pixelSize(scene) * static_cast<double>(factor) * small.image.shorterSide();
  return small;
}

Frame shrunkFrame(Render& render, const Scene& look, std::int64_t factor, unsigned threads) {
  Frame frame{.scene = shrunkScene(look, factor), .pixelsInEach = static_cast<double>(factor * factor)};
  const ImageSize size = frame.scene.image;
  const auto side = static_cast<std::size_t>(factor);
  if (look.mode == Mode::kEscapeTime) {
    const Picture whole = render.picture(look, threads);
    const std::span<std::uint16_t> samples = frame.picture.emplace(size).samples();
    for (std::size_t pixel = 0; pixel < size.pixels(); ++pixel)
      std::ranges::copy(
          whole.row(pixel / size.columns() * side).subspan(3 * side * (pixel % size.columns()), 3),
          &samples[3 * pixel]);
    return frame;
  }
  const Layers& whole = render.layers();
  Grid& sums = frame.densities.emplace(size, whole.layerCount());
  parallelFor(threads, whole.layerCount() * size.rows(), [&](std::size_t index, unsigned /*thread*/) {
    const std::size_t first = index % size.rows() * side;
    std::vector<float> values(look.image.columns());
    for (std::size_t row = first; row < std::min(first + side, look.image.rows()); ++row) {
      whole.readRow(index / size.rows(), row, values);
      for (std::size_t column = 0; column < values.size(); ++column)
        sums.values()[index * size.columns() + column / side] += values[column];
    }
  });
  frame.levels = measureLevels(sums, threads);
  return frame;
}

}  // namespace gb
