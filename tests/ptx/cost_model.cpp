#include "ptx/cost_model.h"

namespace ptx {
namespace {

Cost throughputOf(const Opcode& opcode) {
  const bool isDouble = opcode.has("f64");
  const bool isSingle = opcode.has("f32");
  const unsigned words = opcode.type().ends_with("64") ? 2 : 1;
  // The assembler folds these into the instructions that use their results.
  if (opcode.isOneOf({"mov", "cvta", "ret", "call"}) || opcode.type() == "pred" || opcode.has("param") ||
      opcode.has("uni") || ((isSingle || isDouble) ? opcode.isOneOf({"neg", "abs"}) : opcode.name() == "cvt"))
    return {};
  if (opcode.isOneOf({"ld", "st", "atom", "bra", "bar", "vote", "shfl"})) return {.slots = 1};
  if (opcode.isOneOf({"div", "rem", "rcp", "sqrt"})) {
    // An estimate by the special function unit, and Newton's steps.
    if (isDouble) return {.slots = 16, .specialCycles = 8, .doubleCycles = 8 * 64};
    if (isSingle) return {.slots = 9, .specialCycles = 8};
    return {.slots = 18 * words * words, .integerCycles = 16 * words * words, .specialCycles = 24};
  }
  if (isDouble && opcode.name() != "selp") return {.slots = 1, .doubleCycles = 64};
  if (opcode.isOneOf({"popc", "clz", "brev"}) || (opcode.name() == "cvt" && isSingle))
    return {.slots = 1, .specialCycles = 8};
  if (opcode.isOneOf({"mul", "mad", "fma"})) return {.slots = words == 2 ? 3U : 1U};
  if (isSingle && opcode.isOneOf({"add", "sub"})) return {.slots = 1};
  return {.slots = words, .integerCycles = 2 * words};
}

}  // namespace

Cost costOf(const Opcode& opcode) {
  constexpr unsigned kCyclesPerSlot = 4;
  constexpr unsigned kCacheCycles = 30;
  Cost cost = throughputOf(opcode);
  cost.latency =
      cost.slots * (kCyclesPerSlot + (opcode.name() == "ld" ? kCacheCycles : 0)) + cost.doubleCycles / 4;
  return cost;
}

std::map<std::string, double> secondsByLimit(const Work& work, int multiprocessors) {
  constexpr double kCyclesPerSecond = 2.4e9;
  constexpr double kCyclesPerAtomicSector = 4;
  const double schedulerCycles = 4 * multiprocessors * kCyclesPerSecond;
  return {{"issue", work.slots / schedulerCycles},
          {"integer", work.integerCycles / schedulerCycles},
          {"special", work.specialCycles / schedulerCycles},
          {"double", work.doubleCycles / schedulerCycles},
          {"atomics", work.atomicSectors * kCyclesPerAtomicSector / multiprocessors / kCyclesPerSecond},
          {"longest warp", work.longestWarpCycles / kCyclesPerSecond}};
}

}  // namespace ptx
