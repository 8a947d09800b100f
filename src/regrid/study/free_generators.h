#pragma once

#include "regrid/coherency/grouping.h"
#include "regrid/problem/from_grid.h"
#include "regrid/support/control.h"

namespace regrid {

/// If the groups cannot form connected islands, takes out few members, the least certain first.
/// A single one is found if it is enough on a small grid; otherwise the set is greedy, and no
/// member of it could be put back by the router.
void free_generators(const Grid& grid, const PowerFlow& flow, const Rules& rules,
                     Grouping& grouping, const Control& control);

}  // namespace regrid
