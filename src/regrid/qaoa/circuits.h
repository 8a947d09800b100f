// From an encoding to the circuit that is run, and its first angles.
#pragma once

#include "regrid/encoding/encoding.h"
#include "regrid/qaoa/options.h"
#include "regrid/quantum/backend.h"

namespace regrid {

/// The cost is divided by its typical local field, so that angles mean the same on every grid.
Circuit make_circuit(const Encoding& encoding, WarmStart warm_start = WarmStart::none);

/// The root mean square, over the qubits, of the field that each feels from random neighbours.
double energy_scale(const Ising& cost);

Angles start_angles(const Circuit& circuit, const QaoaOptions& options);

}  // namespace regrid
