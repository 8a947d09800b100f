// A quick plan by greedy merging and shortest paths. It uses no LP and no max-flow.
#pragma once

#include <cstdint>
#include <optional>

#include "regrid/problem/problem.h"

namespace regrid {

/// Merges across the heaviest edge, adding up parallel ones, until only the islands' fixed nodes
/// stay apart. The cut is low, but an island may be in pieces.
Partition greedy_partition(const Problem& problem);

/// A plan that keeps close to `hint`. Nothing if `rounds` of routing find none, which proves
/// nothing.
std::optional<Partition> connect_islands(const Problem& problem, const Partition& hint,
                                         std::uint64_t seed = 0, int rounds = 300);

}  // namespace regrid
