#pragma once

#include <vector>

#include "regrid/grid/grid.h"
#include "regrid/powerflow/power_flow.h"
#include "regrid/problem/problem.h"
#include "regrid/problem/rules.h"

namespace regrid {

/// A problem, and how it lies on its grid.
struct GridProblem {
  Problem problem;
  std::vector<int> node_of_bus;   ///< -1 for a bus that is out of service or in no island's part.
  std::vector<bool> forced_open;  ///< For each branch.
  std::string obstacle;           ///< If not empty, why the rules leave no plan.
};

/// One node for each live bus, in the file's order, but for buses that the rules keep together.
/// Throws InputError for groups or rules that do not fit the grid.
GridProblem make_problem(const Grid& grid, const PowerFlow& flow, const Groups& groups,
                         const Rules& rules = {});

}  // namespace regrid
