#pragma once

#include <string>
#include <vector>

#include "regrid/grid/grid.h"

namespace regrid {

/// The connected part that each bus is in, numbered from 0; -1 for a bus out of service.
std::vector<int> connected_parts(const Grid& grid);

/// Whether each bus has a running generator.
std::vector<bool> generator_buses(const Grid& grid);

/// "FROM-TO", with ":CIRCUIT" where the file has circuit ids.
std::string branch_name(const Grid& grid, int branch);

/// The positions of the branches that `names` gives, each as "FROM-TO" (every circuit, in either
/// direction), "FROM-TO:CIRCUIT" or a row number. Throws InputError for a name that fits none.
std::vector<int> find_branches(const Grid& grid, const std::vector<std::string>& names);

}  // namespace regrid
