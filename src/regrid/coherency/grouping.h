#pragma once

#include <map>
#include <string>
#include <vector>

#include "regrid/grid/grid.h"

namespace regrid {

/// Generator groups, and where they come from.
struct Grouping {
  Groups groups;
  std::string source = "given";  ///< given, paper, slow coherency or recordings.
  std::vector<double> modes_hz;  ///< Slowest first, without the zero mode.
  int suggested_islands = 0;     ///< 0 for groups that were not found here.
  /// For each generator bus, its lead over its second-best group: 0 is a tie, 1 is beyond doubt.
  std::map<BusId, double> clarity;
  std::vector<BusId> freed;  ///< Taken out of their groups so that connected islands exist.
};

/// Sorts the buses in each group, and the groups by their lowest bus.
void put_in_order(Groups& groups);

}  // namespace regrid
