// Learns where the light comes from: a binary tree over the region, whose leaves are the cells of a table.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/bytes.h"
#include "kernels/orbit/sampling.h"

namespace gb {

struct CellTable {
  std::vector<Cell> cells;
  // A cell that is 2^-unitDepth of the region has the weight 1.
  int unitDepth = 0;
};

class CellTree {
 public:
  // Starts as an even grid of 2^depth cells. Each side of the region is halved at most `mostHalvings` times.
  CellTree(double regionAspect, int mostHalvings, int depth, bool knowsNearMisses);

  [[nodiscard]] CellTable table() const;
  [[nodiscard]] std::size_t cellCount() const { return (nodes_.size() + 1) / 2; }

  // Takes in what `passes` samples from each cell of table() showed, and reshapes the tree to about
  // `cellCount` cells, each as large as suits its share of the noise and of the work. While scouting, the
  // cells go evenly to wherever the score reaches `scoutsFor`, whatever they cost.
  void learn(std::span<const CellTally> tallies, std::uint32_t passes, std::size_t cellCount,
             std::optional<double> scoutsFor = {});

  // A small tree that keeps the outline of what was learnt, and will readily change its mind.
  [[nodiscard]] CellTree summary(std::size_t cellCount) const;
  [[nodiscard]] bool isLike(const CellTree& other) const { return cutsAcross_ == other.cutsAcross_; }
  [[nodiscard]] CellTree knowingNearMisses(bool knows) const {
    CellTree tree = *this;
    tree.knowsNearMisses_ = knows;
    return tree;
  }

  void save(ByteWriter& writer) const;
  // Into a tree that was constructed like the saved one. Throws InputError if the bytes are not a sound tree.
  void restore(ByteReader& reader);

 private:
  // Means over the samples that were drawn from a node's area.
  struct Evidence {
    float samples = 0;
    float score = 0;
    float steps = 0;
    // The root of the score that near misses predict. Predictions have a heavy tail, so roots are averaged.
    float nearRoot = 0;
  };

  struct Node {
    // The second child follows it. 0 in a leaf.
    std::uint32_t firstChild = 0;
    Evidence evidence;
    // The share of the samples that the node should get, up to a factor.
    double demand = 0;
    // Its expected score times its area.
    double light = 0;
  };

  class Reshaper;

  CellTree() = default;

  // For each depth, where its next cell is in the table.
  using Places = std::vector<std::size_t>;

  [[nodiscard]] Places firstPlaces() const;
  void listCells(std::uint32_t index, int depth, Cell cell, Places& places, std::vector<Cell>& cells) const;
  void absorb(std::uint32_t index, std::size_t depth, Places& places, std::span<const CellTally> tallies,
              float passes);
  [[nodiscard]] double greatestScoreAround(Cell cell) const;
  void weigh(std::uint32_t index, Cell cell, double inheritedScore, std::optional<double> scoutsFor);
  [[nodiscard]] Cell halfOf(Cell cell, bool isUpper) const;
  // The half of a cell that holds a place, which is given in shares of the region.
  [[nodiscard]] Cell halfAround(Cell cell, double x, double y) const;
  void saveNode(ByteWriter& writer, std::uint32_t index) const;
  void restoreNode(ByteReader& reader, std::uint32_t index, int depth);

  std::vector<Node> nodes_;
  // For each depth, whether a node is cut across (its width is halved) or not.
  std::vector<bool> cutsAcross_;
  int unitDepth_ = 0;
  bool knowsNearMisses_ = false;
};

}  // namespace gb
