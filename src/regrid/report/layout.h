#pragma once

#include <map>
#include <string>
#include <vector>

#include "regrid/grid/grid.h"

namespace regrid {

struct Point {
  double x = 0;
  double y = 0;
};

using Coordinates = std::map<BusId, Point>;

/// From a CSV of bus,x,y or bus,lon,lat. Throws InputError.
Coordinates read_coordinates(const std::string& path, const Grid& grid);

inline constexpr double kMapWidth = 1000;

struct Layout {
  std::vector<Point> points;  ///< For each bus, within kMapWidth by `height`, with y downward.
  double height = 0;
  std::string note;  ///< Where the places come from.

  Point middle(const Branch& branch) const {
    return {(points[branch.from].x + points[branch.to].x) / 2,
            (points[branch.from].y + points[branch.to].y) / 2};
  }
};

/// The given places, with any other bus among its neighbours. With none given, Graphviz draws the
/// grid; where that is not installed, buses stand by their distances from the grid's far ends.
/// Graphviz is asked to draw the `opened` branches longer, which sets the islands apart.
Layout lay_out(const Grid& grid, const std::vector<int>& opened, const Coordinates& given = {});

}  // namespace regrid
