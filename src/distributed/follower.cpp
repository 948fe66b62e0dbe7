#include <cmath>

#include "base/platform.h"
#include "distributed/distributed.h"
#include "distributed/orders.h"
#include "session/step_guard.h"

namespace gb {
namespace {

class Follower {
 public:
  Follower(Communicator& ranks, Workplace workplace) : ranks_(ranks), workplace_(std::move(workplace)) {}

  void obey(Order order, ByteReader& details) {
    switch (order) {
      case Order::kStart: start(details); break;
      case Order::kTrace: trace(details.get<std::uint64_t>()); break;
      case Order::kFetchFilm: tracer_->film(); break;
      case Order::kFetchCounts: tracer_->counts(); break;
      case Order::kTraceEscapes: traceEscapes(details); break;
      case Order::kRecord: recordShare(getRecording(details)); break;
      case Order::kQuit: break;
    }
  }

 private:
  void start(ByteReader& details) {
    const Scene scene = getScene(details);
    TraceOptions options{.ranks = &ranks_, .largeRounds = details.get<bool>()};
    details.read(options.stream, options.counts.samples, secondsLeft_);
    options.counts.samplerState = details.getList<std::string>();
    tracer_.reset();
    tracer_ = workplace_.backend->startWith(scene, options);
  }

  // Every rank gets the signal, and knows the time limit.
  void trace(std::uint64_t samples) {
    if (!secondsLeft_) return tracer_->traceUpTo(samples, {});
    const Stopwatch stopwatch;
    tracer_->traceUpTo(samples, guardStep(wasInterrupted, *secondsLeft_).token());
    *secondsLeft_ -= stopwatch.seconds();
  }

  void traceEscapes(ByteReader& details) {
    const EscapeRows rows = shareOf(details.get<EscapeRows>(), ranks_.rank(), ranks_.size());
    const Scene scene = getScene(details);
    EscapeMap map(scene);
    const Watchdog guard = guardStep(wasInterrupted, INFINITY);
    workplace_.backend->traceEscapes(scene, rows, map, guard.token());
    if (guard.token().stop_requested()) return ranks_.sendToLeader({});
    std::string report(bytesOf<std::uint32_t>(rowsOf(map.times(), rows, scene.image)));
    report += bytesOf<float>(rowsOf(map.smooth(), rows, scene.image));
    if (map.hasAngles()) report += bytesOf<float>(rowsOf(map.angles(), rows, scene.image));
    ranks_.sendToLeader(report);
  }

  void recordShare(const Recording& recording) {
    const Watchdog interrupt(wasInterrupted);
    record(
        recording, *workplace_.backend, workplace_.threads, interrupt.token(),
        [](const RecordingProgress& /*progress*/) {}, ranks_);
  }

  Communicator& ranks_;
  Workplace workplace_;
  std::unique_ptr<Tracer> tracer_;
  // See TraceOptions::cutsAfter.
  std::optional<double> secondsLeft_;
};

}  // namespace

void followLeader(Communicator& ranks, const std::function<Workplace()>& open) {
  // A scheduler signals every rank, and the leader needs them all to save what is counted.
  catchInterrupts();
  std::unique_ptr<Follower> follower;
  while (true) {
    const std::string bytes = ranks.broadcast({});
    ByteReader details(bytes);
    const auto order = details.get<Order>();
    if (order == Order::kQuit) return;
    if (!follower) follower = std::make_unique<Follower>(ranks, open());
    follower->obey(order, details);
  }
}

}  // namespace gb
