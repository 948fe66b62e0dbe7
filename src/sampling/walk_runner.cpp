#include "sampling/walk_runner.h"

namespace gb {

void WalkRunner::put(Walkers all, std::span<const Cell> cells) const {
  engine.putWalkers(ranks.size() == 1 ? std::move(all) : dealt(all, ranks.rank(), ranks.size()), cells, stop);
}

WalkResult WalkRunner::take() const {
  WalkResult own = engine.takeWalkers(stop);
  if (isStopped()) return {};
  if (ranks.size() == 1) return own;
  const std::string bytes = ranks.joinAll(ByteWriter().putList(own.walkers).putList(own.children).bytes);
  std::vector<WalkResult> parts;
  for (ByteReader reader(bytes); !reader.isAtEnd();)
    parts.push_back({reader.getList<Walkers>(), reader.getList<Walkers>()});
  return collected(std::move(parts));
}

WalkResult WalkRunner::run(const WalkStage<double>& stage, Walkers all, std::span<const Cell> cells) const {
  put(std::move(all), cells);
  engine.walk(stage, stop);
  return take();
}

}  // namespace gb
