#pragma once

#include "regrid/powerflow/newton.h"

namespace regrid {

/// The lossless linear flow, P = (angle_from - angle_to - shift) / (x tap), at 1 p.u. everywhere.
/// `buses` says who balances, as for Newton.
PowerFlow solve_dc(const Grid& grid, std::vector<AcBus> buses);

}  // namespace regrid
