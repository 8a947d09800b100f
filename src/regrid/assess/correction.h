#pragma once

#include "regrid/assess/island_case.h"

namespace regrid {

/// Redispatch, set-points, trips and shedding that bring an island within its limits, by successive
/// linear programs; the shedding is a local minimum. Empty if no AC solution is reached.
/// `rebalanced` is the island's condition without any of these, if it has one.
std::optional<Correction> correct_island(const IslandCase& island,
                                         const std::optional<Condition>& rebalanced,
                                         const AssessOptions& options, Newton& newton);

}  // namespace regrid
