#pragma once

#include <string>
#include <vector>

#include "regrid/problem/problem.h"

namespace regrid {

/// What a reduction must not lose.
enum class Preserve {
  least_cut,          ///< One plan of the least cut.
  cut_and_imbalance,  ///< One best plan for any mix of cut and imbalance.
  every_plan,
};

/// A smaller problem whose plans are plans of the original, with the same cut.
struct Reduction {
  Problem problem;
  std::vector<int> node_of;  ///< Where each node of the original went.
  std::string obstacle;      ///< If not empty, the proof that no plan exists; the rest is unset.

  /// Leaves the problem as it is.
  static Reduction none(const Problem& problem);

  Partition expand(const Partition& reduced) const {
    Partition partition(node_of.size());
    for (std::size_t v = 0; v < node_of.size(); ++v) partition[v] = reduced[node_of[v]];
    return partition;
  }
};

/// Merges and fixes nodes, and narrows their choices, by graph rules alone: no LP and no max-flow.
Reduction reduce(const Problem& problem, Preserve preserve = Preserve::least_cut);

}  // namespace regrid
