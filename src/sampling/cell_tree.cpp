#include "sampling/cell_tree.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>
#include "base/error.h"

namespace gb {
namespace {

// Weights stay below 2^48, which leaves a 64-bit counter room for 65,536 hits from the largest cell.
constexpr int kWidestWeightRange = 48;
constexpr int kLeastDepth = 9;
constexpr Cell kWholeRegion{1U << 31U, 1U << 31U, 0, 0};

// A sample's fixed cost, in steps of an orbit.
constexpr double kSampleCost = 40;
// The share of the samples that is spread evenly, whatever has been learnt.
constexpr double kEvenShare = 0.03;
// In a close view, the share that follows the light itself. Least noise for now would leave a cell with one
// bright speck almost alone; closing in on the speck turns its rare, heavy hits into many light ones. The
// share falls as the specks are found, which is when their cells score this much.
constexpr double kMostLightShare = 0.5;
constexpr float kFoundScore = 0.03F;
// The share of the samples that asks for a weight below 1, and gets 1.
constexpr double kCappedShare = 0.05;
// The estimate from the nearest miss runs high, since one close pass lifts it far.
constexpr double kNearMissWeight = 0.25;
// How much of its score a node takes from its parent: what a sibling has seen, it may have missed. Near
// misses tell of that better, where they are known, and so do neighbours while scouting.
constexpr double kInheritance = 0.3;
constexpr double kInheritanceBesideNearMisses = 0.01;

// If a cell's orbits spread over the view's surroundings, the nearest of n predicts a score of nearness / n.
// Orbits that all pass at much the same distance do not spread, and predict nothing.
float predictedByNearMisses(const CellTally& tally, float passes) {
  if (tally.taken == 0) return 0;
  const auto taken = static_cast<float>(tally.taken);
  const float octavesAboveMean =
      (static_cast<float>(tally.nearnessPeak) - static_cast<float>(tally.nearnessSum) / taken) * 0x1p-23F;
  const float octavesIfSpread = 0.6F * std::log2(taken / std::numbers::e_v<float>);
  const float spread =
      octavesIfSpread > 0.5F ? std::clamp(octavesAboveMean / octavesIfSpread, 0.0F, 1.0F) : 1.0F;
  const float fourth = spread * spread * spread * spread;
  return std::bit_cast<float>(tally.nearnessPeak) / passes * fourth * fourth;
}

}  // namespace

// Copies the tree, splitting and merging so that all leaves have about the same demand.
class CellTree::Reshaper {
 public:
  Reshaper(const CellTree& tree, std::size_t cellCount, int leastUnitDepth) : old_(tree.nodes_) {
    const double total = old_[0].demand;
    const double lightShare =
        tree.knowsNearMisses_ && total > 0 ? kMostLightShare * std::pow(unfoundShare(), 2) : 0;
    perLight_ = total > 0 ? lightShare * static_cast<double>(cellCount) / old_[0].light : 0;
    perDemand_ = total > 0 ? (1 - kEvenShare - lightShare) * static_cast<double>(cellCount) / total : 0;
    perArea_ = (total > 0 ? kEvenShare : 1) * static_cast<double>(cellCount);

    std::vector<double> cellsAtDepth(tree.cutsAcross_.size() + 1);
    countDepths(0, 0, cellsAtDepth);
    unitDepth_ = static_cast<int>(cellsAtDepth.size()) - 1;
    for (double capped = 0; unitDepth_ > leastUnitDepth; --unitDepth_) {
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
  [[nodiscard]] double cellsWanted(const Node& node, double area) const {
    return node.demand * perDemand_ + node.light * perLight_ + area * perArea_;
  }

  [[nodiscard]] double unfoundShare() const {
    double unfound = 0;
    for (const Node& node : old_)
      unfound += node.firstChild == 0 && node.evidence.score < kFoundScore ? node.light : 0;
    return unfound / old_[0].light;
  }

  void countDepths(std::uint32_t index, int depth, std::vector<double>& cellsAtDepth) const {
    const Node& node = old_[index];
    if (node.firstChild != 0) {
      countDepths(node.firstChild, depth + 1, cellsAtDepth);
      countDepths(node.firstChild + 1, depth + 1, cellsAtDepth);
      return;
    }
    const double cells = cellsWanted(node, std::ldexp(1.0, -depth));
    const int wanted = depth + std::ilogb(cells * kSplitAbove);
    cellsAtDepth[static_cast<std::size_t>(
        std::clamp(wanted, 0, static_cast<int>(cellsAtDepth.size()) - 1))] += cells;
  }

  void copy(const Node& node, std::size_t place, int depth, double area) {
    fresh_[place] = {.evidence = node.evidence, .demand = node.demand, .light = node.light};
    if (depth >= unitDepth_ || (depth >= kLeastDepth && cellsWanted(node, area) <= kSplitAbove)) return;
    const std::size_t firstChild = fresh_.size();
    fresh_[place].firstChild = static_cast<std::uint32_t>(firstChild);
    fresh_.resize(firstChild + 2);
    Node half{.evidence = node.evidence, .demand = node.demand / 2, .light = node.light / 2};
    half.evidence.samples /= 2;
    for (std::uint32_t side = 0; side < 2; ++side) {
      copy(node.firstChild != 0 ? old_[node.firstChild + side] : half, firstChild + side, depth + 1,
           area / 2);
    }
  }

  static constexpr double kSplitAbove = 1.4142;

  const std::vector<Node>& old_;
  std::vector<Node> fresh_;
  double perDemand_;
  double perLight_;
  double perArea_;
  int unitDepth_;
};

CellTree::CellTree(double regionAspect, int mostHalvings, int depth, bool knowsNearMisses)
    : nodes_((std::size_t{2} << depth) - 1), unitDepth_(depth), knowsNearMisses_(knowsNearMisses) {
  for (std::uint32_t index = 0; index < nodes_.size() / 2; ++index) nodes_[index].firstChild = 2 * index + 1;
  for (int across = 0, up = 0; across + up < 2 * mostHalvings;) {
    const bool wider = std::ldexp(regionAspect, up - across) >= 1;
    cutsAcross_.push_back(up == mostHalvings || (wider && across < mostHalvings));
    ++(cutsAcross_.back() ? across : up);
  }
}

// The table lists the largest cells first, and each size in the tree's order. Neighbours in the table then
// have the same weight, lie near each other, and behave alike.
CellTree::Places CellTree::firstPlaces() const {
  Places places(cutsAcross_.size() + 2);
  std::vector<std::uint8_t> depths(nodes_.size());
  for (std::size_t index = 0; index < nodes_.size(); ++index) {
    const std::uint32_t child = nodes_[index].firstChild;
    if (child == 0) ++places[depths[index] + 1U];
    if (child != 0) depths[child] = depths[child + 1] = static_cast<std::uint8_t>(depths[index] + 1);
  }
  std::partial_sum(places.begin(), places.end(), places.begin());
  return places;
}

CellTable CellTree::table() const {
  Places places = firstPlaces();
  CellTable table{.cells = std::vector<Cell>(places.back()), .unitDepth = unitDepth_};
  listCells(0, 0, kWholeRegion, places, table.cells);
  check(table.cells.size() <= kMostTaggedCells, "a cell's index fits its field of an orbit's tag");
  return table;
}

Cell CellTree::halfOf(Cell cell, bool isUpper) const {
  const bool across = cutsAcross_[halvingsAcross(cell) + halvingsUp(cell)];
  const uint quarter = (1U << 30U) >> (across ? halvingsAcross(cell) : halvingsUp(cell));
  (across ? cell.x : cell.y) += isUpper ? quarter : 0U - quarter;
  cell.shape += across ? shapeOf(1, 0) : shapeOf(0, 1);
  return cell;
}

Cell CellTree::halfAround(Cell cell, double x, double y) const {
  const std::size_t depth = halvingsAcross(cell) + halvingsUp(cell);
  return halfOf(cell, cutsAcross_[depth] ? x >= cell.x * 0x1p-32 : y >= cell.y * 0x1p-32);
}

void CellTree::listCells(std::uint32_t index, int depth, Cell cell, Places& places,
                         std::vector<Cell>& cells) const {
  if (nodes_[index].firstChild == 0) {
    cell.weightShift = static_cast<uint>(unitDepth_ - depth);
    check(cell.weightShift <= kWeightShiftBits, "a cell's weight is a whole number of at most 64 bits");
    cells[places[static_cast<std::size_t>(depth)]++] = cell;
    return;
  }
  listCells(nodes_[index].firstChild, depth + 1, halfOf(cell, false), places, cells);
  listCells(nodes_[index].firstChild + 1, depth + 1, halfOf(cell, true), places, cells);
}

void CellTree::learn(std::span<const CellTally> tallies, std::uint32_t passes, std::size_t cellCount,
                     std::optional<double> scoutsFor) {
  Places places = firstPlaces();
  absorb(0, 0, places, tallies, static_cast<float>(passes));
  weigh(0, kWholeRegion, 0, scoutsFor);
  // A pass counts as 2^unitDepth, and the later, better samples must not count for less than the earlier
  // ones. In a close view the unit outgrows the cells by itself.
  const double growth = static_cast<double>(cellCount) / static_cast<double>(this->cellCount());
  const int finer = knowsNearMisses_ || scoutsFor ? 0 : std::max(0, std::ilogb(growth * std::numbers::sqrt2));
  Reshaper(*this, cellCount, unitDepth_ + finer).moveInto(*this);
}

CellTree CellTree::summary(std::size_t cellCount) const {
  constexpr float kTrustedSamples = 16;
  CellTree small;
  small.cutsAcross_ = cutsAcross_;
  small.knowsNearMisses_ = knowsNearMisses_;
  Reshaper(*this, cellCount, kLeastDepth).moveInto(small);
  for (Node& node : small.nodes_) node.evidence.samples = std::min(node.evidence.samples, kTrustedSamples);
  return small;
}

// All but the leaves' evidence is worked out again before it is next used.
void CellTree::save(ByteWriter& writer) const { saveNode(writer.put(unitDepth_), 0); }

void CellTree::saveNode(ByteWriter& writer, std::uint32_t index) const {
  const Node& node = nodes_[index];
  writer.put(static_cast<std::uint8_t>(node.firstChild != 0));
  if (node.firstChild == 0) writer.put(node.evidence);
  for (std::uint32_t side = 0; side < 2 && node.firstChild != 0; ++side)
    saveNode(writer, node.firstChild + side);
}

void CellTree::restore(ByteReader& reader) {
  unitDepth_ = reader.get<int>();
  requireSound(unitDepth_ >= kLeastDepth && unitDepth_ <= std::min(static_cast<int>(cutsAcross_.size()),
                                                                   kLeastDepth + kWidestWeightRange));
  nodes_.assign(1, {});
  restoreNode(reader, 0, 0);
}

void CellTree::restoreNode(ByteReader& reader, std::uint32_t index, int depth) {
  constexpr std::size_t kMostNodes = 1U << 21U;
  if (reader.get<std::uint8_t>() == 0) {
    const Evidence& known = nodes_[index].evidence = reader.get<Evidence>();
    for (const float value : {known.samples, known.score, known.steps, known.nearRoot})
      requireSound(value >= 0 && value < 1e30F);
    return;
  }
  requireSound(depth < unitDepth_ && nodes_.size() < kMostNodes);
  const auto firstChild = nodes_[index].firstChild = static_cast<std::uint32_t>(nodes_.size());
  nodes_.resize(nodes_.size() + 2);
  for (std::uint32_t side = 0; side < 2; ++side) restoreNode(reader, firstChild + side, depth + 1);
}

void CellTree::absorb(std::uint32_t index, std::size_t depth, Places& places,
                      std::span<const CellTally> tallies, float passes) {
  Node& node = nodes_[index];
  Evidence& known = node.evidence;
  if (node.firstChild != 0) {
    absorb(node.firstChild, depth + 1, places, tallies, passes);
    absorb(node.firstChild + 1, depth + 1, places, tallies, passes);
    const Evidence& a = nodes_[node.firstChild].evidence;
    const Evidence& b = nodes_[node.firstChild + 1].evidence;
    known = {2 * std::min(a.samples, b.samples), (a.score + b.score) / 2, (a.steps + b.steps) / 2,
             (a.nearRoot + b.nearRoot) / 2};
    return;
  }
  const CellTally& tally = tallies[places[depth]++];
  known.samples += passes;
  const float share = passes / known.samples;
  known.score += share * (static_cast<float>(tally.score) / kScoreUnit / passes - known.score);
  known.steps += share * (static_cast<float>(tally.steps) / passes - known.steps);
  known.nearRoot += share * (std::sqrt(predictedByNearMisses(tally, passes)) - known.nearRoot);
}

// Of the leaves at a cell's corners and sides.
double CellTree::greatestScoreAround(Cell cell) const {
  constexpr double kJustOutside = 0.51;
  float greatest = 0;
  for (const double across : {-kJustOutside, 0.0, kJustOutside}) {
    for (const double up : {-kJustOutside, 0.0, kJustOutside}) {
      const double x = cell.x * 0x1p-32 + std::ldexp(across, -static_cast<int>(halvingsAcross(cell)));
      const double y = cell.y * 0x1p-32 + std::ldexp(up, -static_cast<int>(halvingsUp(cell)));
      std::uint32_t index = 0;
      for (Cell around = kWholeRegion; nodes_[index].firstChild != 0;) {
        const Cell whole = std::exchange(around, halfAround(around, x, y));
        index = nodes_[index].firstChild + (around.x > whole.x || around.y > whole.y ? 1 : 0);
      }
      greatest = std::max(greatest, nodes_[index].evidence.score);
    }
  }
  return greatest;
}

// For a fixed amount of work, the noise is least where samples are as dense as sqrt(variance / cost).
void CellTree::weigh(std::uint32_t index, Cell cell, double inheritedScore, std::optional<double> scoutsFor) {
  Node& node = nodes_[index];
  const double nearRoot = node.evidence.nearRoot;
  const double own = std::min(double{node.evidence.score} + kNearMissWeight * nearRoot * nearRoot,
                              scoutsFor.value_or(INFINITY));
  double score = own + (knowsNearMisses_ || scoutsFor ? kInheritanceBesideNearMisses : kInheritance) *
                           (inheritedScore - own);
  if (node.firstChild == 0) {
    const double area = std::ldexp(1.0, -static_cast<int>(halvingsAcross(cell) + halvingsUp(cell)));
    // A cell may hold a sliver of the edge that all its samples have missed.
    if (scoutsFor) score = std::max(score, std::min(*scoutsFor, greatestScoreAround(cell)));
    node.light = area * score;
    node.demand = area * (scoutsFor ? score * std::sqrt(score)
                                    : std::sqrt(score / (kSampleCost + double{node.evidence.steps})));
    return;
  }
  weigh(node.firstChild, halfOf(cell, false), score, scoutsFor);
  weigh(node.firstChild + 1, halfOf(cell, true), score, scoutsFor);
  node.light = nodes_[node.firstChild].light + nodes_[node.firstChild + 1].light;
  node.demand = nodes_[node.firstChild].demand + nodes_[node.firstChild + 1].demand;
}

}  // namespace gb
