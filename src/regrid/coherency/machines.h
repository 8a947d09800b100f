#pragma once

#include <vector>

#include "regrid/grid/grid.h"

namespace regrid {

/// A machine for every running generator: the known ones, and for the rest typical figures
/// (H = 4 s, X'd = 0.3) on a rating guessed from the generator's limits.
std::vector<Machine> complete_machines(const Grid& grid, std::vector<Machine> known);

}  // namespace regrid
