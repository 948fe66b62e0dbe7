#include "ptx/instructions.h"
#include "ptx/module.h"

namespace ptx {
namespace {

void requireWholeWarp(const Warp& warp, Register named, Mask lanes) {
  if (lanes != kAllLanes || warp.row<Mask>(named)[0] != kAllLanes)
    throw Fault("only some lanes of a warp reached a vote");
}

void runBallot(const Op& op, const Warp& warp, Mask lanes) {
  requireWholeWarp(warp, op.operands[2], lanes);
  warp.row<Mask>(op.operands[0]).fill(warp.predicate(op.operands[1]));
}

template <bool kIsButterfly>
void runShuffle(const Op& op, const Warp& warp, Mask lanes) {
  requireWholeWarp(warp, op.operands[5], lanes);
  if (warp.row<Mask>(op.operands[4])[0] != kLanes - 1) throw Fault("a shuffle within part of a warp");
  Row<Mask> results;
  for (unsigned lane = 0; lane < kLanes; ++lane)
    results[lane] = warp.row<Mask>(
        op.operands[2])[((kIsButterfly ? lane : 0) ^ warp.row<Mask>(op.operands[3])[lane]) % kLanes];
  warp.write(op.operands[0], results, lanes);
  warp.predicate(op.operands[1]) = kAllLanes;
}

void runBarrier(const Op& op, const Warp& warp, Mask lanes) { requireWholeWarp(warp, op.operands[0], lanes); }

}  // namespace

Execute collectiveOf(const Opcode& opcode) {
  if (opcode.has("ballot")) return runBallot;
  if (opcode.has("idx")) return runShuffle<false>;
  if (opcode.has("bfly")) return runShuffle<true>;
  return opcode.has("warp") ? runBarrier : nullptr;
}

}  // namespace ptx
