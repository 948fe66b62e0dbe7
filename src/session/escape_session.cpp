#include "session/escape_session.h"

#include "base/stopwatch.h"
#include "kernels/tone_maths.h"

namespace gb {

EscapeSession::EscapeSession(Backend& backend, Checkpoint start, const SessionSetup& setup)
    : Session(setup.threads),
      backend_(backend),
      scene_(std::move(start.scene)),
      moments_(setup.moments),
      sweeps_(1, {.isPreview = setup.preview.has_value()}),
      work_(start.escapes ? start.escapes : std::make_shared<EscapeWork>(scene_)),
      row_(work_->sweepsDone == 0 ? work_->rowsDone : 0),
      earlierRows_(rowsDone()),
      pace_(kEscapeBandRows,
            backend.leastGpuRate(scene_).value_or(0) / static_cast<double>(scene_.image.width)) {
  const auto side = static_cast<int>(scene_.escapeTime.supersample);
  for (int down = 0; down < side; ++down) {
    for (int across = 0; across < side; ++across) {
      const bool isCenter = 2 * across + 1 == side && across == down;
      if (!isCenter) sweeps_.push_back({.across = (across + 0.5) / side, .down = (down + 0.5) / side});
    }
  }
  if (side > 1) others_.emplace(scene_.image);
}

void EscapeSession::step(double seconds, const std::stop_token& stop) {
  const Stopwatch stopwatch;
  const std::size_t sweep = work_->sweepsDone;
  EscapeRows rows = sweeps_.at(sweep);
  const Scene& moment = sweep == 0 || moments_.empty() ? scene_ : moments_[(sweep - 1) % moments_.size()];
  referenceShare_ = backend_.prepareEscapes(moment, rows.isPreview, seconds, stop);
  if (referenceShare_ < 1) {
    seconds_ += stopwatch.seconds();
    return;
  }
  const Stopwatch tracing;
  rows.first = row_;
  rows.count = std::min((pace_.amountFor(seconds) + kEscapeBandRows - 1) / kEscapeBandRows * kEscapeBandRows,
                        scene_.image.rows() - row_);
  backend_.traceEscapes(moment, rows, sweep == 0 || !others_ ? work_->centers : *others_, stop);
  pace_.record(rows.count, tracing.seconds());
  row_ += rows.count;
  if (sweep == 0) work_->rowsDone = row_;
  if (row_ == scene_.image.rows()) endSweep();
  seconds_ += stopwatch.seconds();
}

void EscapeSession::endSweep() {
  const bool isFirst = work_->sweepsDone++ == 0;
  row_ = 0;
  // An even grid has no point at the centre.
  if (!others_ || (isFirst && scene_.escapeTime.supersample % 2 == 0)) return;
  if (!colors_) colors_.emplace(scene_, work_->centers, threads());
  const std::span<Rgb> sums = work_->sums.values();
  colors_->paint(isFirst ? work_->centers : *others_, threads(), [&](std::size_t pixel, Rgb color) {
    sums[pixel] = ToneMaths::addScaled(sums[pixel], color, 1);
  });
}

Progress EscapeSession::progress() const {
  const std::size_t rowsLeftAtStart = sweeps_.size() * scene_.image.rows() - earlierRows_;
  return {.samples = rowsDone() * scene_.image.columns(),
          .earlierSamples = earlierRows_ * scene_.image.columns(),
          .seconds = seconds_,
          .share = isDone() ? 1
                            : static_cast<double>(rowsDone() - earlierRows_) /
                                  static_cast<double>(rowsLeftAtStart),
          .referenceShare = referenceShare_};
}

Picture EscapeSession::picture(const Scene& look) {
  Picture picture(scene_.image);
  const std::span<const Rgb> sums = work_->sums.values();
  const std::size_t unsummed = scene_.escapeTime.supersample % 2 == 0 ? 1 : 0;
  if (sums.empty() || work_->sweepsDone <= unsummed) {
    EscapeColors(look, work_->centers, threads())
        .paint(work_->centers, threads(), [&](std::size_t pixel, Rgb color) { picture.set(pixel, color); });
    return picture;
  }
  const float share = 1 / static_cast<float>(work_->sweepsDone - unsummed);
  for (std::size_t pixel = 0; pixel < sums.size(); ++pixel)
    picture.set(pixel, ToneMaths::addScaled({}, sums[pixel], share));
  return picture;
}

}  // namespace gb
