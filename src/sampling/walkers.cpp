#include "sampling/walkers.h"

#include <algorithm>

namespace gb {
namespace {

template <class Scalar>
Pair<Scalar> pairIn(Pair<double> pair) {
  return {static_cast<Scalar>(pair.re), static_cast<Scalar>(pair.im)};
}

template <class Scalar>
Box<Scalar> boxIn(const Box<double>& box) {
  return {pairIn<Scalar>(box.center),
          pairIn<Scalar>(box.across),
          pairIn<Scalar>(box.up),
          pairIn<Scalar>(box.perAcross),
          pairIn<Scalar>(box.perUp),
          static_cast<Scalar>(box.reachSquared),
          static_cast<Scalar>(box.steepestSlope)};
}

Walkers collectedFrom(const std::vector<WalkResult>& parts, Walkers WalkResult::* list) {
  Walkers all;
  for (std::size_t first = 0; first < (parts.front().*list).size(); first += kWalkersInAHand) {
    for (const WalkResult& part : parts) {
      if (first < (part.*list).size())
        std::copy_n(&(part.*list)[first], kWalkersInAHand, std::back_inserter(all));
    }
  }
  return all;
}

}  // namespace

Walkers dealt(const Walkers& all, std::size_t part, std::size_t parts) {
  Walkers own;
  own.reserve(all.size() / parts + kWalkersInAHand);
  for (std::size_t first = part * kWalkersInAHand; first < all.size(); first += parts * kWalkersInAHand)
    std::copy_n(&all[first], kWalkersInAHand, std::back_inserter(own));
  return own;
}

WalkResult collected(std::vector<WalkResult> parts) {
  if (parts.size() == 1) return std::move(parts.front());
  return {collectedFrom(parts, &WalkResult::walkers), collectedFrom(parts, &WalkResult::children)};
}

template <class Scalar>
WalkStage<Scalar> stageIn(const WalkStage<double>& stage) {
  const auto in = [](double value) { return static_cast<Scalar>(value); };
  WalkStage<Scalar> own{.box = boxIn<Scalar>(stage.box),
                        .nextBox = boxIn<Scalar>(stage.nextBox),
                        .zPerMove = {pairIn<Scalar>(stage.zPerMove[0]), pairIn<Scalar>(stage.zPerMove[1])},
                        .cPerMove = {pairIn<Scalar>(stage.cPerMove[0]), pairIn<Scalar>(stage.cPerMove[1])},
                        .bandWorth = {},
                        .stayingWorth = in(stage.stayingWorth),
                        .skippedWorth = in(stage.skippedWorth),
                        .leastEscapeTime = in(stage.leastEscapeTime),
                        .mostHits = in(stage.mostHits),
                        .shortShare = in(stage.shortShare),
                        .sliverThinness = in(stage.sliverThinness),
                        .shrinking = in(stage.shrinking),
                        .drawWeight = in(stage.drawWeight),
                        .countsPerWeight = in(stage.countsPerWeight),
                        .task = stage.task,
                        .firstMove = stage.firstMove,
                        .endMove = stage.endMove,
                        .seed = stage.seed,
                        .halfCount = stage.halfCount,
                        .cellCount = stage.cellCount,
                        .groupShift = stage.groupShift,
                        .allMoves = stage.allMoves};
  std::ranges::transform(stage.bandWorth, std::begin(own.bandWorth), in);
  return own;
}

template WalkStage<float> stageIn(const WalkStage<double>&);
template WalkStage<double> stageIn(const WalkStage<double>&);

}  // namespace gb
