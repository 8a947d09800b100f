#pragma once

#include "regrid/coherency/grouping.h"
#include "regrid/powerflow/power_flow.h"

namespace regrid {

/// Groups the generator buses that swing together in the slowest modes. `islands` of 0 takes the
/// suggested number. A plant without inertia, or outside the grid's heaviest part, joins no group.
Grouping slow_coherency(const Grid& grid, const PowerFlow& flow, std::vector<Machine> machines,
                        double frequency_hz, int islands);

}  // namespace regrid
