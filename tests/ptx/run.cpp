#include <list>
#include <memory>
#include <numeric>

#include "ptx/kernel.h"

namespace ptx {
namespace {

// What memory holds that nothing has written.
constexpr std::byte kRubbish{0x5a};

class RunningWarp {
 public:
  RunningWarp(const Kernel& kernel, const Warp& launch, std::shared_ptr<std::vector<std::byte>> shared)
      : kernel_(kernel),
        registers_(kernel.firstRegisters.size() / sizeof(Line)),
        local_(kLanes * kernel.localBytes, kRubbish),
        shared_(std::move(shared)),
        warp_{registers_.front().bytes.data(), launch.card, launch.arguments, local_, *shared_},
        paths_{{0, static_cast<std::uint32_t>(kernel.ops.size()), kAllLanes}} {
    std::memcpy(warp_.registers, kernel.firstRegisters.data(), kernel.firstRegisters.size());
    warp_.predicate(registerOf(Given::kTrue)) = kAllLanes;
    warp_.row<std::uint64_t>(registerOf(Given::kArguments))
        .fill(reinterpret_cast<std::uintptr_t>(launch.arguments.data()));
    for (unsigned lane = 0; lane < kLanes; ++lane)
      warp_.row<std::uint64_t>(registerOf(Given::kLocal))[lane] =
          reinterpret_cast<std::uintptr_t>(local_.data()) + lane * kernel.localBytes;
  }

  void place(Grid grid, unsigned block, unsigned firstThread) const {
    const auto given = [&](Given which) -> Row<unsigned>& { return warp_.row<unsigned>(registerOf(which)); };
    std::iota(given(Given::kThread).begin(), given(Given::kThread).end(), firstThread);
    given(Given::kBlockSize).fill(grid.blockSize);
    given(Given::kBlockColumn).fill(block % grid.columns);
    given(Given::kBlockRow).fill(block / grid.columns);
    given(Given::kColumns).fill(grid.columns);
  }

  // Counts each instruction in `runs`. Returns whether the warp has ended.
  bool takeTurn(int instructions, std::vector<std::uint64_t>& runs) {
    while (!paths_.empty() && instructions > 0) {
      Path path = paths_.back();
      paths_.pop_back();
      try {
        for (; path.next != path.rejoin && instructions > 0; --instructions) {
          ++runs[path.next];
          step(path);
        }
      } catch (const Fault& fault) {
        throw Fault(kernel_.places[path.next] + ": " + fault.what());
      }
      if (path.next != path.rejoin) paths_.push_back(path);
    }
    return paths_.empty();
  }

  [[nodiscard]] std::uint64_t cycles() const { return cycles_; }

 private:
  struct alignas(kLanes) Line {
    std::array<std::byte, kLanes> bytes;
  };

  // Lanes that run together, until they meet the others.
  struct Path {
    std::uint32_t next;
    std::uint32_t rejoin;
    Mask lanes;
  };

  void step(Path& path) {
    const Op& op = kernel_.ops[path.next];
    const Mask lanes = path.lanes & (warp_.predicate(op.guard) ^ op.guardFlip);
    cycles_ += op.cycles;
    if (lanes == 0) {
      ++path.next;
    } else if (op.execute != nullptr) {
      op.execute(op, warp_, lanes);
      ++path.next;
    } else if (lanes == path.lanes) {
      path.next = op.target;
    } else {
      if (op.rejoin != path.rejoin) paths_.push_back({op.rejoin, path.rejoin, path.lanes});
      if (op.rejoin != path.next + 1) paths_.push_back({path.next + 1, op.rejoin, path.lanes & ~lanes});
      path = {op.target, op.rejoin, lanes};
    }
  }

  const Kernel& kernel_;
  std::vector<Line> registers_;
  std::vector<std::byte> local_;
  std::shared_ptr<std::vector<std::byte>> shared_;
  Warp warp_;
  std::vector<Path> paths_;
  std::uint64_t cycles_ = 0;
};

}  // namespace

Work run(const Kernel& kernel, std::span<std::byte> arguments, Grid grid, Card& card) {
  // A turn ends anywhere, so a race between warps can show. All warps that a card would hold must take turns,
  // or the first would take all the tickets.
  constexpr int kInstructionsPerTurn = 1009;
  if (grid.blockSize % kLanes != 0) throw Fault("blocks must be whole warps");
  Work work;
  std::vector<std::uint64_t> runs(kernel.ops.size());
  std::list<RunningWarp> warps;
  for (unsigned block = 0; block < grid.columns * grid.rows || !warps.empty();) {
    for (; block < grid.columns * grid.rows && warps.size() < card.residentWarps; ++block) {
      const auto shared = std::make_shared<std::vector<std::byte>>(kernel.sharedBytes, kRubbish);
      for (unsigned thread = 0; thread < grid.blockSize; thread += kLanes)
        warps.emplace_back(kernel, Warp{nullptr, &card, arguments, {}, {}}, shared)
            .place(grid, block, thread);
    }
    warps.remove_if([&](RunningWarp& warp) {
      const bool hasEnded = warp.takeTurn(kInstructionsPerTurn, runs);
      work.longestWarpCycles = std::max(work.longestWarpCycles, static_cast<double>(warp.cycles()));
      return hasEnded;
    });
  }
  for (std::size_t place = 0; place < runs.size(); ++place) {
    const auto count = static_cast<double>(runs[place]);
    const Cost& cost = kernel.costs[place];
    work.slots += count * cost.slots;
    work.integerCycles += count * cost.integerCycles;
    work.specialCycles += count * cost.specialCycles;
    work.doubleCycles += count * cost.doubleCycles;
    if (count * cost.slots > 0) work.slotsByPlace[kernel.places[place]] += count * cost.slots;
  }
  work.atomicSectors = static_cast<double>(card.atomicSectors);
  return work;
}

}  // namespace ptx
