#include "base/platform.h"
#include "farm/farm.h"
#include "farm/orders.h"

namespace gb {
namespace {

class Follower {
 public:
  Follower(Team& team, Workplace workplace) : team_(team), workplace_(std::move(workplace)) {}

  void obey(Order order, ByteReader& details) {
    switch (order) {
      case Order::kStart: start(details); break;
      case Order::kTrace: tracer_->traceUpTo(details.get<std::uint64_t>(), {}); break;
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
    TraceOptions options{.team = &team_, .largeRounds = details.get<bool>()};
    details.read(options.stream, options.counts.samples);
    options.counts.samplerState = details.getList<std::string>();
    tracer_.reset();
    tracer_ = workplace_.backend->startWith(scene, options);
  }

  void traceEscapes(ByteReader& details) {
    const EscapeRows rows = shareOf(details.get<EscapeRows>(), team_.rank(), team_.size());
    const Scene scene = getScene(details);
    EscapeMap map(scene.image);
    workplace_.backend->traceEscapes(scene, rows, map, {});
    team_.sendToLeader(std::string(bytesOf<std::uint32_t>(rowsOf(map.times(), rows, scene.image))) +=
                       bytesOf<float>(rowsOf(map.smooth(), rows, scene.image)));
  }

  void recordShare(const Recording& recording) {
    std::stop_source stopping;
    const auto watch = [&](const RecordingProgress& /*progress*/) {
      if (wasInterrupted()) stopping.request_stop();
    };
    record(recording, *workplace_.backend, workplace_.threads, stopping.get_token(), watch, team_);
  }

  Team& team_;
  Workplace workplace_;
  std::unique_ptr<Tracer> tracer_;
};

}  // namespace

void followLeader(Team& team, const std::function<Workplace()>& open) {
  // A scheduler signals every rank, and the leader needs them all to save what is counted.
  catchInterrupts();
  std::unique_ptr<Follower> follower;
  while (true) {
    const std::string bytes = team.broadcast({});
    ByteReader details(bytes);
    const auto order = details.get<Order>();
    if (order == Order::kQuit) return;
    if (!follower) follower = std::make_unique<Follower>(team, open());
    follower->obey(order, details);
  }
}

}  // namespace gb
