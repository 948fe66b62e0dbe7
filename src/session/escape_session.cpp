#include "session/escape_session.h"

#include "base/stopwatch.h"

namespace gb {

EscapeSession::EscapeSession(Backend& backend, Checkpoint start, const SessionSetup& setup)
    : Session(std::move(start), setup.threads),
      backend_(backend),
      moments_(setup.moments),
      sweeps_(1, {.isPreview = setup.preview.has_value()}),
      escapes_(*work_.escapes),
      row_(escapes_.sweepsDone == 0 ? escapes_.rowsDone : 0),
      earlierRows_(rowsDone()),
      pace_(kEscapeStripRows,
            backend.leastGpuRate(scene()).value_or(0) / static_cast<double>(scene().image.width)) {
  const auto side = static_cast<int>(scene().escapeTime.supersample);
  for (int down = 0; down < side; ++down) {
    for (int across = 0; across < side; ++across) {
      const bool isCenter = 2 * across + 1 == side && across == down;
      if (!isCenter) sweeps_.push_back({.across = (across + 0.5) / side, .down = (down + 0.5) / side});
    }
  }
  if (side > 1) others_.emplace(scene());
}

bool EscapeSession::step(double seconds, const std::stop_token& stop) {
  const Stopwatch stopwatch;
  const std::size_t sweep = escapes_.sweepsDone;
  EscapeRows rows = sweeps_.at(sweep);
  const Scene& moment = sweep == 0 || moments_.empty() ? scene() : moments_[(sweep - 1) % moments_.size()];
  referenceShare_ = backend_.prepareEscapes(moment, rows.isPreview, seconds, stop);
  if (referenceShare_ < 1) {
    seconds_ += stopwatch.seconds();
    return true;
  }
  const Stopwatch tracing;
  rows.first = row_;
  rows.count = std::min<std::uint64_t>(
      (pace_.amountFor(seconds) + kEscapeStripRows - 1) / kEscapeStripRows * kEscapeStripRows,
      scene().image.rows() - row_);
  backend_.traceEscapes(moment, rows, sweep == 0 || !others_ ? escapes_.centers : *others_, stop);
  seconds_ += stopwatch.seconds();
  if (stop.stop_requested()) return false;
  pace_.record(rows.count, tracing.seconds());
  row_ += rows.count;
  if (sweep == 0) escapes_.rowsDone = row_;
  if (row_ == scene().image.rows()) endSweep();
  return true;
}

void EscapeSession::endSweep() {
  const bool isFirst = escapes_.sweepsDone++ == 0;
  row_ = 0;
  // An even grid has no point at the centre.
  if (!others_ || (isFirst && scene().escapeTime.supersample % 2 == 0)) return;
  if (!colors_) colors_.emplace(scene(), escapes_.centers, threads());
  colors_->addTo(escapes_.sums.values(), isFirst ? escapes_.centers : *others_, threads());
}

Progress EscapeSession::progress() const {
  const std::size_t rowsLeftAtStart = sweeps_.size() * scene().image.rows() - earlierRows_;
  return {.samples = rowsDone() * scene().image.columns(),
          .earlierSamples = earlierRows_ * scene().image.columns(),
          .seconds = seconds_,
          .share = isDone() ? 1
                            : static_cast<double>(rowsDone() - earlierRows_) /
                                  static_cast<double>(rowsLeftAtStart),
          .referenceShare = referenceShare_};
}

}  // namespace gb
