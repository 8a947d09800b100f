// The mean energy of one layer from the uniform start, at any size, in time cubic in the qubits.
#pragma once

#include "regrid/quantum/circuit.h"

namespace regrid {

/// At one gamma the energy is offset + a sin 2 beta + b sin 4 beta + c sin^2 2 beta.
struct OneLayerEnergy {
  OneLayerEnergy(const Ising& cost, double gamma);
  double at(double beta) const;

  double offset = 0;
  double a = 0;
  double b = 0;
  double c = 0;
};

/// The one-layer angles of least energy on a coarse grid, for a cost of unit scale.
Angles best_one_layer_angles(const Ising& cost);

}  // namespace regrid
