// Finds the connectivity constraints that a fractional assignment breaks, by max-flow with the
// shares as node capacities.
#pragma once

#include <vector>

#include "regrid/exact/relaxation.h"

namespace regrid {

class SeparatorFinder {
 public:
  /// `roots` has one fixed node of each island.
  SeparatorFinder(const Problem& problem, std::vector<int> roots);

  /// Separators between a `required` node and its island's root. `outside` gives the island of
  /// each node that the model does not hold.
  std::vector<Separator> find(const Relaxation& model, const Partition& outside,
                              const std::vector<bool>& required);

  const std::vector<int>& roots() const { return roots_; }

 private:
  double capacity(int node) const;
  /// False if the root is out of reach, which leaves the reached side marked.
  bool augment(int source, double& flow);
  /// The nodes just beyond the reached side that also border on the root's side.
  std::vector<int> frontier();

  const Problem& problem_;
  std::vector<int> roots_;
  const Relaxation* model_ = nullptr;
  int island_ = 0;
  std::vector<int> whole_;  ///< The island that holds all of a node, or -1.
  std::vector<int> piece_;
  std::vector<double> through_;  ///< Flow through each node.
  std::vector<double> along_;    ///< Flow along each edge, in each direction.
  std::vector<int> seen_;        ///< For each node's way in and way out.
  std::vector<std::pair<int, int>> came_from_;
  std::vector<int> queue_;
  int stamp_ = 0;
};

}  // namespace regrid
