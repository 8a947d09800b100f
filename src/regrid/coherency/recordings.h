#pragma once

#include "regrid/coherency/grouping.h"

namespace regrid {

/// Groups from a CSV of rotor angles or speeds: a time column, and a column for each generator
/// whose heading holds its bus number. `islands` of 0 takes the suggested number. Throws
/// InputError.
Grouping groups_from_recordings(const std::string& path, const Grid& grid, int islands);

}  // namespace regrid
