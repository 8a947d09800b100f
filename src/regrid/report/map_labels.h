// Where the names of the opened branches go on a map.
#pragma once

#include <string>
#include <vector>

#include "regrid/report/layout.h"

namespace regrid {

struct MapLabel {
  static constexpr double kHeight = 16;

  int branch = 0;
  std::string text;
  double width = 0;
  Point anchor;        ///< On the branch.
  Point offset;        ///< From there to the label's middle; it keeps its length as the map zooms.
  bool shown = false;  ///< On the whole map. The others wait for a closer view.
};

/// In the order of `branches`, whose first get the best places. Circuits of one name share a label.
std::vector<MapLabel> place_labels(const Grid& grid, const Layout& layout,
                                   const std::vector<int>& branches);

}  // namespace regrid
