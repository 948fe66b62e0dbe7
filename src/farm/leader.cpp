#include <fmt/format.h>

#include "farm/farm.h"
#include "farm/orders.h"

namespace gb {
namespace {

// Gives the order, and does the leader's own part. Its device's failure must end the job, as the others wait.
template <class Work>
decltype(auto) together(Team& team, const ByteWriter& order, const Work& work) {
  team.broadcast(order.bytes);
  try {
    return work();
  } catch (const DeviceError& error) {
    throw std::runtime_error(error.what());
  }
}

class LeadingTracer final : public Tracer {
 public:
  LeadingTracer(Team& team, std::unique_ptr<Tracer> own) : team_(team), own_(std::move(own)) {}

  // The ranks must stay in step, so none stops early.
  void traceUpTo(std::uint64_t samples, const std::stop_token& /*stop*/) override {
    together(team_, ByteWriter().put(Order::kTrace, samples), [&] { own_->traceUpTo(samples, {}); });
  }
  [[nodiscard]] std::uint64_t samples() const override { return own_->samples(); }
  const Film& film() override {
    return *together(team_, ByteWriter().put(Order::kFetchFilm), [&] { return &own_->film(); });
  }
  Counts counts() override {
    return together(team_, ByteWriter().put(Order::kFetchCounts), [&] { return own_->counts(); });
  }

 private:
  Team& team_;
  std::unique_ptr<Tracer> own_;
};

class LeadingBackend final : public Backend {
 public:
  LeadingBackend(Team& team, std::unique_ptr<Backend> own) : team_(team), own_(std::move(own)) {}

  [[nodiscard]] std::string name() const override { return own_->name(); }
  [[nodiscard]] std::string device() const override {
    return fmt::format("{} ranks; rank 0 has {}", team_.size(), own_->device());
  }

  std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) override {
    // All ranks run one sampler, whatever their devices.
    const bool largeRounds = own_->leastGpuRate(scene).has_value();
    const TraceOptions shared{.stream = options.stream,
                              .counts = options.counts,
                              .otherBytes = options.otherBytes,
                              .team = &team_,
                              .largeRounds = largeRounds};
    // The leader first, so that a film too large for it is refused before the others have begun.
    std::unique_ptr<Tracer> own = own_->startWith(scene, shared);
    ByteWriter order;
    putScene(order.put(Order::kStart), scene);
    order.put(largeRounds, options.stream, options.counts.samples).putList(options.counts.samplerState);
    team_.broadcast(order.bytes);
    return std::make_unique<LeadingTracer>(team_, std::move(own));
  }

  [[nodiscard]] bool canContinue(const Scene& scene, const Counts& counts) const override {
    return own_->canContinue(scene, counts);
  }

  void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                    const std::stop_token& /*stop*/) override {
    ByteWriter order;
    putScene(order.put(Order::kTraceEscapes, rows), scene);
    together(team_, order, [&] { own_->traceEscapes(scene, shareOf(rows, 0, team_.size()), map, {}); });
    for (unsigned rank = 1; rank < team_.size(); ++rank) {
      const std::string report = team_.receiveFrom(rank);
      const EscapeRows share = shareOf(rows, rank, team_.size());
      ByteReader reader(report);
      reader.fill(rowsOf(map.times(), share, map.size()));
      reader.fill(rowsOf(map.smooth(), share, map.size()));
    }
  }

 private:
  Team& team_;
  std::unique_ptr<Backend> own_;
};

}  // namespace

std::unique_ptr<Backend> leadTeam(Team& team, std::unique_ptr<Backend> own) {
  if (team.size() == 1) return own;
  return std::make_unique<LeadingBackend>(team, std::move(own));
}

void orderRecording(Team& team, const Recording& recording) {
  ByteWriter order;
  putRecording(order.put(Order::kRecord), recording);
  team.broadcast(order.bytes);
}

void dismissTeam(Team& team) { team.broadcast(ByteWriter().put(Order::kQuit).bytes); }

}  // namespace gb
