#include "warps.h"

#include <array>
#include <boost/context/detail/fcontext.hpp>
#include <cstdio>
#include <cstdlib>
#include <vector>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/common_interface_defs.h>
#endif

thread_local constinit dim3 threadIdx;
thread_local constinit dim3 blockIdx;
thread_local constinit dim3 blockDim;
thread_local constinit dim3 gridDim;

namespace stand_in {
namespace {

namespace context = boost::context::detail;

constexpr unsigned kWarpSize = 32;
constexpr unsigned kScheduler = kWarpSize;
// The odd size keeps the stacks' tops out of each other's cache sets.
constexpr std::size_t kStackBytes = (256U << 10U) + 320;

void require(bool condition, const char* problem) {
  if (condition) return;
  static_cast<void>(std::fputs(problem, stderr));
  std::abort();
}

// Lanes hand over to each other in turn, and the last to the first. So when a lane runs again after a vote,
// all the others have voted.
class Warp {
 public:
  Warp() : stacks_(kWarpSize * kStackBytes) {
    for (unsigned lane = 0; lane < kWarpSize; ++lane) {
      char* bottom = &stacks_[lane * kStackBytes];
      fibers_[lane] = {context::make_fcontext(bottom + kStackBytes, kStackBytes, begin), bottom, kStackBytes};
    }
  }

  void run(const std::function<void()>& body, unsigned firstThread) {
    body_ = &body;
    firstThread_ = firstThread;
    votes_.fill(0);
    ended_ = 0;
    switchTo(0);
  }

  struct Vote {
    std::array<unsigned, kWarpSize> offers;
    unsigned ballot;
  };

  const Vote& vote(unsigned mask, unsigned offered) {
    require(mask == ~0U, "stand-in: only votes of the whole warp are supported\n");
    require(ended_ == 0, "stand-in: a lane voted after another had ended\n");
    // Two sets, because the first lanes vote again before the last have read.
    Vote& vote = rounds_[votes_[current_]++ % 2];
    vote.offers[current_] = offered;
    vote.ballot = (current_ == 0 ? 0 : vote.ballot) | (offered != 0 ? 1U << current_ : 0);
    switchTo((current_ + 1) % kWarpSize);
    return vote;
  }

 private:
  struct Fiber {
    context::fcontext_t context;
    const void* bottom;
    std::size_t size;
  };

  static void begin(context::transfer_t from) {
    Warp& warp = *static_cast<Warp*>(from.data);
    warp.arrive(from, nullptr);
    while (true) {
      (*warp.body_)();
      require(warp.ended_++ == warp.current_ && warp.votes_[warp.current_] == warp.votes_[0],
              "stand-in: a lane ended while others wait at a vote\n");
      warp.switchTo(warp.current_ + 1);
    }
  }

  void switchTo(unsigned next) {
    previous_ = std::exchange(current_, next);
    threadIdx.x = firstThread_ + next;
    void* fakeStack = nullptr;
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_start_switch_fiber(&fakeStack, fibers_[next].bottom, fibers_[next].size);
#endif
    const context::transfer_t from = context::jump_fcontext(fibers_[next].context, this);
    arrive(from, fakeStack);
  }

  void arrive(context::transfer_t from, [[maybe_unused]] void* fakeStack) {
    fibers_[previous_].context = from.fctx;
#ifdef __SANITIZE_ADDRESS__
    __sanitizer_finish_switch_fiber(fakeStack, &fibers_[previous_].bottom, &fibers_[previous_].size);
#endif
  }

  std::vector<char> stacks_;
  std::array<Fiber, kWarpSize + 1> fibers_{};
  std::array<unsigned, kWarpSize> votes_{};
  std::array<Vote, 2> rounds_{};
  const std::function<void()>* body_ = nullptr;
  unsigned firstThread_ = 0;
  unsigned current_ = kScheduler;
  unsigned previous_ = kScheduler;
  unsigned ended_ = 0;
};

thread_local constinit Warp* running = nullptr;

}  // namespace

const unsigned* exchange(unsigned mask, unsigned offered) {
  return running->vote(mask, offered).offers.data();
}
unsigned ballot(unsigned mask, bool condition) { return running->vote(mask, condition ? 1 : 0).ballot; }

void runGrid(const std::function<void()>& lane, dim3 grid, dim3 block) {
  require(block.x % kWarpSize == 0, "stand-in: blocks must be whole warps\n");
  thread_local Warp warp;
  running = &warp;
  gridDim = grid;
  blockDim = block;
  for (blockIdx.x = 0; blockIdx.x < grid.x; ++blockIdx.x) {
    for (unsigned first = 0; first < block.x; first += kWarpSize) warp.run(lane, first);
  }
}

}  // namespace stand_in
