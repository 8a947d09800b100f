// Each builder lays out the qubits and adds its penalties; the cut is common to both.
#pragma once

#include "regrid/encoding/encoding.h"

namespace regrid {

/// The paper's reduction: a group whose own buses are connected becomes one node.
Reduction merge_groups(const Problem& problem);

void build_paper(Encoding& encoding);
void build_compact(Encoding& encoding, bool domain_wall);

inline Affine add_qubit(Encoding& encoding, const QubitRole& role) {
  encoding.roles.push_back(role);
  encoding.qubo.linear.push_back(0);
  return {0, {{encoding.qubits() - 1, 1}}};
}

}  // namespace regrid
