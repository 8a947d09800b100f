// The one feasibility check. Every solver's answer passes through it.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "regrid/problem/problem.h"

namespace regrid {

/// The first limit that an island with this tally misses, such as "too few load buses", or null.
const char* missed_limit(const Tally& tally, const Limits& limits);

/// How far an island is from its capacity limit: 0 if it meets it, else 1 and a part for each MW
/// and Mvar that it lacks.
double capacity_shortfall(const Tally& tally, const Limits& limits);

/// The same over all limits, with 1 for each missing bus.
double shortfall(const Tally& tally, const Limits& limits);

/// The connected piece of its island that each node is in, numbered from 0.
std::vector<int> island_pieces(const Problem& problem, const Partition& partition);

/// Why `partition` is not a plan, or nothing if it is one.
std::optional<std::string> find_fault(const Problem& problem, const Partition& partition);

inline bool is_feasible(const Problem& problem, const Partition& partition) {
  return !find_fault(problem, partition);
}

}  // namespace regrid
