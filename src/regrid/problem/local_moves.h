// Moving one node at a time while every island stays connected.
#pragma once

#include "regrid/problem/problem.h"

namespace regrid {

/// Lowers the cut of a plan by moves that keep it a plan, until none is left.
/// With an `imbalance_weight`, it lowers that mix of the cut and the islands' mismatches.
void polish(const Problem& problem, Partition& plan, double cut_weight = 1,
            double imbalance_weight = 0);

/// Moves nodes between connected islands to meet the limits. False if it gets stuck.
bool meet_limits(const Problem& problem, Partition& partition);

/// Gives each piece that holds no fixed node to a neighbouring island. The cut does not rise.
void absorb_stray_pieces(const Problem& problem, Partition& partition);

}  // namespace regrid
