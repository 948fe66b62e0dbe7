#include "sampling/cell_tree.h"

#include <algorithm>
#include <bit>
#include <cmath>

#include "sampling/tune.h"

namespace gb {
namespace {

// Weights stay below 2^48, which leaves a 64-bit counter room for 65,536 hits from the largest cell.
constexpr int kWidestWeightRange = 48;
#define kLeastDepth int(TUNE(LEASTDEPTH, 9))

// A sample's fixed cost, and a hit's, in steps of an orbit.
#define kSampleCost TUNE(SAMPLECOST, 20)
// The share of the samples that is spread evenly, whatever has been learnt.
#define kEvenShare TUNE(EVEN, 0.03)
// The share of the samples that would ask for a weight below 1, and gets 1.
#define kCappedShare TUNE(CAPPED, 0.05)
// How much of its score a node takes from its parent: what a sibling has seen, it may have missed.
#define kInheritance TUNE(INHERIT, 0.1)
#define kNearWeight TUNE(NEAR, 1)
#define kMemory float(TUNE(MEMORY, 1))

// If a cell's orbits spread over the view's surroundings, the nearest of n predicts a score of nearness / n.
// Orbits that all pass at much the same distance do not spread, and predict nothing.
float predictedByNearMisses(const CellTally& tally, float passes) {
  if (tally.taken == 0) return 0;
  const auto taken = static_cast<float>(tally.taken);
  const float octavesAboveMean =
      (static_cast<float>(tally.nearnessPeak) - static_cast<float>(tally.nearnessSum) / taken) * 0x1p-23F;
  const float octavesIfSpread = float(TUNE(SPREAD, 0.7)) * std::log2(taken / 2.718F);
  const float spread = octavesIfSpread > 0.5F ? std::clamp(octavesAboveMean / octavesIfSpread, 0.0F, 1.0F) : 1.0F;
  return std::bit_cast<float>(tally.nearnessPeak) / passes * std::pow(spread, float(TUNE(GATE, 4)));
}

}  // namespace

// Copies the tree, splitting and merging so that all leaves have about the same demand.
class CellTree::Reshaper {
 public:
  Reshaper(const CellTree& tree, std::size_t cellCount) : old_(tree.nodes_) {
    const double total = old_[0].demand;
    perDemand_ = total > 0 ? (1 - kEvenShare) * static_cast<double>(cellCount) / total : 0;
    perArea_ = (total > 0 ? kEvenShare : 1) * static_cast<double>(cellCount);

    std::vector<double> cellsAtDepth(tree.cutsAcross_.size() + 1);
    countDepths(0, 0, cellsAtDepth);
    unitDepth_ = static_cast<int>(cellsAtDepth.size()) - 1;
    for (double capped = 0; unitDepth_ > tree.unitDepth_; --unitDepth_) {
      capped += cellsAtDepth[static_cast<std::size_t>(unitDepth_)];
      if (capped > kCappedShare * static_cast<double>(cellCount)) break;
    }
    unitDepth_ = std::min(unitDepth_, kLeastDepth + kWidestWeightRange);
    fresh_.reserve(3 * cellCount);
    fresh_.emplace_back();
    copy(old_[0], 0, 0, 1);
  }

  void moveInto(CellTree& tree) {
    tree.nodes_ = std::move(fresh_);
    tree.unitDepth_ = unitDepth_;
  }

 private:
  [[nodiscard]] double cellsWanted(const Node& node, double area) const { return node.demand * perDemand_ + area * perArea_; }

  void countDepths(std::uint32_t index, int depth, std::vector<double>& cellsAtDepth) const {
    const Node& node = old_[index];
    if (node.firstChild != 0) {
      countDepths(node.firstChild, depth + 1, cellsAtDepth);
      countDepths(node.firstChild + 1, depth + 1, cellsAtDepth);
      return;
    }
    const double cells = cellsWanted(node, std::ldexp(1.0, -depth));
    const int wanted = depth + std::ilogb(cells * kSplitAbove);
    cellsAtDepth[static_cast<std::size_t>(std::clamp(wanted, 0, static_cast<int>(cellsAtDepth.size()) - 1))] += cells;
  }

  void copy(const Node& node, std::size_t place, int depth, double area) {
    fresh_[place].evidence = node.evidence;
    if (depth >= unitDepth_ || (depth >= kLeastDepth && cellsWanted(node, area) <= kSplitAbove)) return;
    const std::size_t firstChild = fresh_.size();
    fresh_[place].firstChild = static_cast<std::uint32_t>(firstChild);
    fresh_.resize(firstChild + 2);
    Node half{.evidence = node.evidence, .demand = node.demand / 2};
    half.evidence.samples *= float(TUNE(SPLITKEEP, 0.5));
    for (std::uint32_t side = 0; side < 2; ++side) {
      copy(node.firstChild != 0 ? old_[node.firstChild + side] : half, firstChild + side, depth + 1, area / 2);
    }
  }

  static constexpr double kSplitAbove = 1.4142;

  const std::vector<Node>& old_;
  std::vector<Node> fresh_;
  double perDemand_;
  double perArea_;
  int unitDepth_;
};

CellTree::CellTree(double regionAspect, int mostHalvings, int depth) : nodes_((std::size_t{2} << depth) - 1), unitDepth_(depth) {
  for (std::uint32_t index = 0; index < nodes_.size() / 2; ++index) nodes_[index].firstChild = 2 * index + 1;
  for (int across = 0, up = 0; across + up < 2 * mostHalvings;) {
    const bool wider = std::ldexp(regionAspect, up - across) >= 1;
    cutsAcross_.push_back(up == mostHalvings || (wider && across < mostHalvings));
    ++(cutsAcross_.back() ? across : up);
  }
}

CellTable CellTree::table() const {
  constexpr uint kMiddle = 1U << 31U;
  CellTable table{.cells = {}, .unitDepth = unitDepth_};
  table.cells.reserve(nodes_.size() / 2 + 1);
  listCells(0, 0, {kMiddle, kMiddle, 0, 0}, table.cells);
  return table;
}

void CellTree::listCells(std::uint32_t index, int depth, Cell cell, std::vector<Cell>& cells) const {
  if (nodes_[index].firstChild == 0) {
    cell.weightShift = static_cast<uint>(unitDepth_ - depth);
    cells.push_back(cell);
    return;
  }
  const bool across = cutsAcross_[static_cast<std::size_t>(depth)];
  uint& center = across ? cell.x : cell.y;
  const uint quarter = (1U << 30U) >> (across ? cell.halvings & 0xffU : cell.halvings >> 8U);
  cell.halvings += across ? 1U : 0x100U;
  center -= quarter;
  listCells(nodes_[index].firstChild, depth + 1, cell, cells);
  center += 2 * quarter;
  listCells(nodes_[index].firstChild + 1, depth + 1, cell, cells);
}

void CellTree::learn(std::span<const CellTally> tallies, std::uint32_t passes, std::size_t cellCount) {
  const CellTally* next = tallies.data();
  absorb(0, next, static_cast<float>(passes));
  weigh(0, 1, 0);
  Reshaper(*this, cellCount).moveInto(*this);
}

void CellTree::absorb(std::uint32_t index, const CellTally*& tally, float passes) {
  Node& node = nodes_[index];
  Evidence& known = node.evidence;
  if (node.firstChild != 0) {
    absorb(node.firstChild, tally, passes);
    absorb(node.firstChild + 1, tally, passes);
    const Evidence& a = nodes_[node.firstChild].evidence;
    const Evidence& b = nodes_[node.firstChild + 1].evidence;
    known = {2 * std::min(a.samples, b.samples), (a.score + b.score) / 2, (a.steps + b.steps) / 2, (a.nearRoot + b.nearRoot) / 2};
    return;
  }
  known.samples = known.samples * kMemory + passes;
  const float share = passes / known.samples;
  known.score += share * (static_cast<float>(tally->score) / kScoreUnit / passes - known.score);
  known.steps += share * (static_cast<float>(tally->steps) / passes - known.steps);
  known.nearRoot += share * (std::sqrt(predictedByNearMisses(*tally, passes)) - known.nearRoot);
  ++tally;
}

// For a fixed amount of work, the noise is least where samples are as dense as sqrt(variance / cost).
void CellTree::weigh(std::uint32_t index, double area, double inheritedScore) {
  Node& node = nodes_[index];
  const double nearRoot = node.evidence.nearRoot;
  const double own = double{node.evidence.score} + kNearWeight * nearRoot * nearRoot;
  const double score = own + kInheritance * (inheritedScore - own);
  if (node.firstChild == 0) {
    node.demand = area * std::pow(score / (kSampleCost + double{node.evidence.steps}), TUNE(POWER, 0.5));
    return;
  }
  weigh(node.firstChild, area / 2, score);
  weigh(node.firstChild + 1, area / 2, score);
  node.demand = nodes_[node.firstChild].demand + nodes_[node.firstChild + 1].demand;
}

}  // namespace gb
