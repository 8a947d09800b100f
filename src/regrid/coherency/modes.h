// Electromechanical modes of the classical model: each machine is a constant voltage E behind its
// transient reactance x, and each load a constant admittance. For small angle changes d,
//
//   M d'' = -dP,    dP = (Re(E conj V) d + Im(E conj dV)) / x,    Y dV = E d / x.
//
// The network is never reduced: the slowest modes come from sparse factors of these equations.
#pragma once

#include <vector>

#include "regrid/grid/grid.h"
#include "regrid/powerflow/power_flow.h"

namespace regrid {

struct Mode {
  double hz = 0;
  std::vector<double> shape;  ///< One value a machine.
};

/// The `count` slowest, from the zero mode up. The machines must have inertia and be connected.
std::vector<Mode> slowest_modes(const Grid& grid, const PowerFlow& flow,
                                const std::vector<Machine>& machines, double frequency_hz,
                                int count);

}  // namespace regrid
