// The least cut with connected islands, leaving the limits aside. The loose nodes fall into regions
// that share no edge and no constraint. Each region is solved alone, so the searches add up where
// one tree would multiply them; a constraint that spans several regions joins them.
#pragma once

#include <functional>
#include <string>

#include "regrid/problem/problem.h"
#include "regrid/support/control.h"

namespace regrid {

struct RegionalResult {
  bool finished = false;
  Partition partition;   ///< Optimal if finished with no obstacle; else maybe not connected.
  double bound = 0;      ///< On the cut.
  std::string obstacle;  ///< If not empty, the groups cannot all be connected.
};

/// `progress` receives the result so far, often.
RegionalResult search_regions(const Problem& problem, const Control& control,
                              const std::function<void(const RegionalResult&)>& progress);

/// For each island, a fixed node in its largest piece.
std::vector<int> island_roots(const Problem& problem, const Partition& partition);

}  // namespace regrid
