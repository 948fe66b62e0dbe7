#include <fmt/format.h>

#include "distributed/distributed.h"
#include "distributed/orders.h"

namespace gb {
namespace {

// Gives the order, and does the leader's own part. Its device's failure must end the job, as the others wait.
template <class Work>
decltype(auto) together(Communicator& ranks, const ByteWriter& order, const Work& work) {
  ranks.broadcast(order.bytes);
  try {
    return work();
  } catch (const DeviceError& error) {
    throw std::runtime_error(error.what());
  }
}

class LeadingTracer final : public Tracer {
 public:
  LeadingTracer(Communicator& ranks, std::unique_ptr<Tracer> own) : ranks_(ranks), own_(std::move(own)) {}

  void traceUpTo(std::uint64_t samples, const std::stop_token& stop) override {
    together(ranks_, ByteWriter().put(Order::kTrace, samples), [&] { own_->traceUpTo(samples, stop); });
  }
  [[nodiscard]] std::uint64_t samples() const override { return own_->samples(); }
  const Film& film() override {
    return *together(ranks_, ByteWriter().put(Order::kFetchFilm), [&] { return &own_->film(); });
  }
  Counts counts() override {
    return together(ranks_, ByteWriter().put(Order::kFetchCounts), [&] { return own_->counts(); });
  }

 private:
  Communicator& ranks_;
  std::unique_ptr<Tracer> own_;
};

class LeadingBackend final : public Backend {
 public:
  LeadingBackend(Communicator& ranks, std::unique_ptr<Backend> own) : ranks_(ranks), own_(std::move(own)) {}

  [[nodiscard]] std::string name() const override { return own_->name(); }
  [[nodiscard]] std::string device() const override {
    return fmt::format("{} ranks; rank 0 has {}", ranks_.size(), own_->device());
  }

  std::unique_ptr<Tracer> startWith(const Scene& scene, const TraceOptions& options) override {
    // All ranks run one sampler, whatever their devices.
    const bool largeRounds = own_->leastGpuRate(scene).has_value();
    const TraceOptions shared{.stream = options.stream,
                              .counts = options.counts,
                              .otherBytes = options.otherBytes,
                              .ranks = &ranks_,
                              .largeRounds = largeRounds};
    // The leader first, so that a film too large for it is refused before the others have begun.
    std::unique_ptr<Tracer> own = own_->startWith(scene, shared);
    ByteWriter order;
    putScene(order.put(Order::kStart), scene);
    order.put(largeRounds, options.stream, options.counts.samples, options.cutsAfter)
        .putList(options.counts.samplerState);
    ranks_.broadcast(order.bytes);
    return std::make_unique<LeadingTracer>(ranks_, std::move(own));
  }

  [[nodiscard]] bool canContinue(const Scene& scene, const Counts& counts) const override {
    return own_->canContinue(scene, counts);
  }

  double prepareEscapes(const Scene& scene, bool isPreview, double seconds,
                        const std::stop_token& stop) override {
    return own_->prepareEscapes(scene, isPreview, seconds, stop);
  }

  void traceEscapes(const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                    const std::stop_token& stop) override {
    ByteWriter order;
    putScene(order.put(Order::kTraceEscapes, rows), scene);
    together(ranks_, order, [&] { own_->traceEscapes(scene, shareOf(rows, 0, ranks_.size()), map, stop); });
    for (unsigned rank = 1; rank < ranks_.size(); ++rank) {
      const std::string report = ranks_.receiveFrom(rank);
      const EscapeRows share = shareOf(rows, rank, ranks_.size());
      // That rank was interrupted, as this one soon will be.
      if (report.empty()) {
        own_->traceEscapes(scene, share, map, stop);
        continue;
      }
      ByteReader reader(report);
      reader.fill(rowsOf(map.times(), share, map.size()));
      reader.fill(rowsOf(map.smooth(), share, map.size()));
      if (needsAngles(scene)) reader.fill(rowsOf(map.angles(), share, map.size()));
    }
  }

 private:
  Communicator& ranks_;
  std::unique_ptr<Backend> own_;
};

}  // namespace

std::unique_ptr<Backend> leadRanks(Communicator& ranks, std::unique_ptr<Backend> own) {
  if (ranks.size() == 1) return own;
  return std::make_unique<LeadingBackend>(ranks, std::move(own));
}

void orderRecording(Communicator& ranks, const Recording& recording) {
  ByteWriter order;
  putRecording(order.put(Order::kRecord), recording);
  ranks.broadcast(order.bytes);
}

void dismissRanks(Communicator& ranks) { ranks.broadcast(ByteWriter().put(Order::kQuit).bytes); }

}  // namespace gb
