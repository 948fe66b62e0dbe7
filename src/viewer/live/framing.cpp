#include "viewer/live/framing.h"

#include <algorithm>
#include <cmath>

#include "develop/escape_colors.h"
#include "film/grid.h"

namespace gb {
namespace {

// Below the first of these shares a picture is thin, and below the second it is bare.
constexpr double kThinShare = 0.55;
constexpr double kBareShare = 0.3;
// The widest that a merged pixel gets, in the window's.
constexpr double kWidestPixel = 24;

// The light that each pixel has in common with the next. A speckle has little, and a feature nearly all.
class SharedLight final : public Layers {
 public:
  explicit SharedLight(const Layers& whole) : whole_(whole) {}

  [[nodiscard]] ImageSize size() const override { return whole_.size(); }
  [[nodiscard]] std::size_t layerCount() const override { return whole_.layerCount(); }
  void readRow(std::size_t layer, std::size_t row, std::span<float> values) const override {
    whole_.readRow(layer, row, values);
    for (std::size_t column = 1; column < values.size(); ++column)
      values[column - 1] = std::min(values[column - 1], values[column]);
  }

 private:
  const Layers& whole_;
};

// An even choice of rows is enough to judge by. Roots keep one heavy speckle from deciding it.
double sumOfRoots(const Layers& layers, std::size_t layer) {
  constexpr std::size_t kEnoughRows = 64;
  std::vector<float> values(layers.size().columns());
  double light = 0;
  for (std::size_t row = 0; row < layers.size().rows(); row += 1 + layers.size().rows() / kEnoughRows) {
    layers.readRow(layer, row, values);
    for (const float value : values) light += double{std::sqrt(value)};
  }
  return light;
}

// The mean over the channels that are lit. With few hits to a pixel, it is about their number.
double sharedShare(const Layers& layers) {
  double shared = 0;
  double litLayers = 0;
  for (std::size_t layer = 0; layer < (layers.layerCount() == kSpectrumAndSum ? 1 : layers.layerCount());
       ++layer) {
    const double light = sumOfRoots(layers, layer);
    if (light == 0) continue;
    shared += sumOfRoots(SharedLight(layers), layer) / light;
    ++litLayers;
  }
  return shared / std::max(1.0, litLayers);
}

// The merged pixels start at the top left corner, so they may reach past the other sides.
Frame emptyMergedFrame(const Frame& whole, std::int64_t factor) {
  Frame frame = whole.withoutPixels();
  frame.scene = shrunkScene(whole.scene, static_cast<double>(factor));
  frame.scene.view.center =
      exactPlanePoint(whole.scene, static_cast<double>(frame.scene.image.width * factor) / 2,
                      static_cast<double>(frame.scene.image.height * factor) / 2);
  frame.pixelsInEach *= static_cast<double>(factor * factor);
  return frame;
}

Picture mergedPicture(const Picture& whole, ImageSize size, std::size_t side) {
  Picture picture(size);
  for (std::size_t pixel = 0; pixel < size.pixels(); ++pixel) {
    std::ranges::copy(
        whole.row(pixel / size.columns() * side).subspan(3 * side * (pixel % size.columns()), 3),
        &picture.samples()[3 * pixel]);
  }
  return picture;
}

Frame mergedFrame(const Frame& whole, const Layers& densities, std::int64_t factor, unsigned threads) {
  Frame frame = emptyMergedFrame(whole, factor);
  frame.densities = summedSquares(densities, frame.scene.image,
                                  static_cast<std::size_t>(factor * supersampleOf(whole.scene)), threads);
  frame.levels = measureLevels(*frame.densities, threads);
  return frame;
}

std::int64_t sketchFactorOf(ImageSize size) {
  constexpr double kSketchPixels = 9000;
  return std::max<std::int64_t>(1,
                                std::llround(std::sqrt(static_cast<double>(size.pixels()) / kSketchPixels)));
}

// Of every so many pixels, since escape times cannot be averaged.
Grid sketchedTimesOf(const Layers& whole, const Frame& frame) {
  const ImageSize size =
      shrunkScene(frame.scene, static_cast<double>(sketchFactorOf(frame.scene.image))).image;
  Grid sketch(size, EscapeMap::kAngleLayer + 1);
  std::vector<float> values(whole.size().columns());
  for (std::size_t index = 0; index < sketch.layerCount() * size.rows(); ++index) {
    whole.readRow(index / size.rows(), index % size.rows() * whole.size().rows() / size.rows(), values);
    for (std::size_t column = 0; column < size.columns(); ++column)
      sketch.values()[index * size.columns() + column] = values[column * values.size() / size.columns()];
  }
  return sketch;
}

}  // namespace

Scene shrunkScene(const Scene& scene, double factor) {
  Scene small = scene;
  const auto shrunk = [&](std::int64_t side) {
    return std::llround(std::ceil(static_cast<double>(side) / factor));
  };
  small.image = {shrunk(scene.image.width), shrunk(scene.image.height)};
  small.view.span = scene.view.span.times(factor * small.image.shorterSide() / scene.image.shorterSide());
  small.print.supersample = 1;
  small.escapeTime.outline /= factor;
  // Whole pixels make its span a little wider, which must not change the limit.
  small.escapeTime.maxIterations = iterationLimit(scene);
  small.escapeTime.iterationsPerDecade = 0;
  return small;
}

Frame frameOf(Session& session, const Scene& look, const std::optional<Filtering>& filtering,
              const std::stop_token& stop) {
  Frame frame{.scene = look, .progress = session.progress()};
  if (look.mode == Mode::kEscapeTime) {
    frame.asked = look;
    frame.picture = session.developer().picture(look);
    frame.sketchedTimes = sketchedTimesOf(session.developer().counted(), frame);
  } else {
    MeasuredDensities measured = session.developer().measured(filtering.value_or(filteringOf(look)), stop);
    frame.onDevice = measured.onDevice;
    frame.densities = std::move(measured.onHost);
    frame.levels = std::move(measured.levels);
    frame.past = measured.past;
  }
  return frame;
}

Frame shrunkFrame(Session& session, const Scene& look, std::int64_t factor, unsigned threads) {
  const Frame whole{.scene = look, .progress = session.progress()};
  if (look.mode != Mode::kEscapeTime) {
    return look.tone.denoise > 0 || hasSpectrum(look)
               ? mergedFrame(whole, session.developer().denoised(filteringOf(look)).densities, factor,
                             threads)
               : mergedFrame(whole, session.developer().counted(), factor, threads);
  }
  Frame frame = emptyMergedFrame(whole, factor);
  frame.asked = look;
  frame.picture =
      mergedPicture(session.developer().picture(look), frame.scene.image, static_cast<std::size_t>(factor));
  frame.sketchedTimes = sketchedTimesOf(session.developer().counted(), frame);
  return frame;
}

Frame sketchOf(const Frame& frame) {
  const std::int64_t factor = sketchFactorOf(frame.scene.image);
  if (frame.densities) return mergedFrame(frame, *frame.densities, factor, 1);
  if (frame.onDevice) return mergedFrame(frame, frame.onDevice->download(), factor, 1);
  Frame sketch = emptyMergedFrame(frame, factor);
  if (frame.sketchedTimes) sketch.sketchedTimes.emplace(static_cast<const Layers&>(*frame.sketchedTimes));
  return sketch;
}

Picture pictureOfSketch(const Frame& sketch, Scene look) {
  if (!sketch.sketchedTimes)
    return sketch.densities ? develop(look, *sketch.densities, 1) : Picture(look.image);
  look.escapeTime.supersample = 1;
  look.escapeTime.outline = sketch.scene.escapeTime.outline;
  EscapeWork work(look);
  std::ranges::transform(sketch.sketchedTimes->layer(0), work.centers.times().begin(),
                         [](float time) { return static_cast<std::uint32_t>(time); });
  std::ranges::copy(sketch.sketchedTimes->layer(EscapeMap::kSmoothLayer), work.centers.smooth().begin());
  if (work.centers.hasAngles())
    std::ranges::copy(sketch.sketchedTimes->layer(EscapeMap::kAngleLayer), work.centers.angles().begin());
  return develop(look, work, 1);
}

bool isThin(const Frame& frame) { return frame.densities && sharedShare(*frame.densities) < kThinShare; }

Frame smoothed(Frame frame, unsigned threads) {
  constexpr double kSpecklingNoise = 1;
  // A thin picture is merged less as time passes, and after half this time only if it is bare.
  constexpr double kMergingSeconds = 4;
  for (int factor = 2; frame.densities && 2 * std::sqrt(frame.pixelsInEach) <= kWidestPixel; factor *= 2) {
    const double wanted = factor * frame.progress.seconds <= kMergingSeconds ? kThinShare : kBareShare;
    if (sharedShare(*frame.densities) >= wanted) break;
    frame = mergedFrame(frame, *frame.densities, 2, threads);
  }
  // In a bare frame, speckles are all there is.
  if (frame.densities && frame.progress.noise > kSpecklingNoise &&
      sharedShare(*frame.densities) >= kBareShare)
    frame.steadyLevels = measureLevels(SharedLight(*frame.densities), threads);
  return frame;
}

}  // namespace gb
