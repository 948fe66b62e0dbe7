#include "render/escape_render.h"

#include "base/stopwatch.h"
#include "kernels/tone_maths.h"

namespace gb {
namespace {

constexpr std::size_t kLeastRows = 8;

ImageSize affordableSize(const Scene& scene) {
  // A map and the picture; for supersampling also the sums, and for a while a second map in the picture's
  // place.
  requireMemory(scene.image.pixels() * (scene.escapeTime.supersample > 1 ? 28 : 14), scene.image);
  return scene.image;
}

}  // namespace

EscapeRender::EscapeRender(Backend& backend, Scene scene, unsigned threads)
    : backend_(backend),
      scene_(std::move(scene)),
      threads_(threads),
      sweeps_(1),
      pace_(kLeastRows),
      centers_(affordableSize(scene_)) {
  const auto side = static_cast<int>(scene_.escapeTime.supersample);
  for (int down = 0; down < side; ++down) {
    for (int across = 0; across < side; ++across) {
      const bool isCenter = 2 * across + 1 == side && across == down;
      if (!isCenter) sweeps_.push_back({.across = (across + 0.5) / side, .down = (down + 0.5) / side});
    }
  }
  if (side > 1) {
    others_.emplace(scene_.image);
    sums_ = PageArray<Rgb>(scene_.image.pixels());
  }
}

void EscapeRender::step(double seconds, const std::stop_token& stop) {
  const Stopwatch stopwatch;
  EscapeRows rows = sweeps_.at(sweep_);
  rows.first = row_;
  rows.count = std::min((pace_.amountFor(seconds) + kLeastRows - 1) / kLeastRows * kLeastRows,
                        scene_.image.rows() - row_);
  backend_.traceEscapes(scene_, rows, sweep_ == 0 || !others_ ? centers_ : *others_, stop);
  pace_.record(rows.count, stopwatch.seconds());
  row_ += rows.count;
  if (row_ == scene_.image.rows()) endSweep();
  seconds_ += stopwatch.seconds();
}

void EscapeRender::endSweep() {
  if (others_) {
    if (!colors_) colors_.emplace(scene_, centers_, threads_);
    // An even grid has no point at the centre.
    if (sweep_ > 0 || scene_.escapeTime.supersample % 2 == 1) {
      colors_->paint(sweep_ == 0 ? centers_ : *others_, threads_, [&](std::size_t pixel, Rgb color) {
        sums_.values()[pixel] = ToneMaths::addScaled(sums_.values()[pixel], color, 1);
      });
      ++summed_;
    }
  }
  ++sweep_;
  row_ = 0;
}

Progress EscapeRender::progress() const {
  const std::size_t rows = sweep_ * scene_.image.rows() + row_;
  return {.samples = rows * scene_.image.columns(),
          .seconds = seconds_,
          .share = static_cast<double>(rows) / static_cast<double>(sweeps_.size() * scene_.image.rows())};
}

Picture EscapeRender::picture(const Scene& look, unsigned threads) {
  Picture picture(scene_.image);
  if (summed_ == 0) {
    EscapeColors(look, centers_, threads).paint(centers_, threads, [&](std::size_t pixel, Rgb color) {
      picture.set(pixel, color);
    });
    return picture;
  }
  for (std::size_t pixel = 0; pixel < sums_.size(); ++pixel) {
    picture.set(pixel, ToneMaths::addScaled({}, sums_.values()[pixel], 1 / static_cast<float>(summed_)));
  }
  return picture;
}

}  // namespace gb
