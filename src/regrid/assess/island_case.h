// An island as a grid of its own, and the ways to bring it to a solution.
#pragma once

#include <vector>

#include "regrid/assess/assessment.h"
#include "regrid/powerflow/newton.h"

namespace regrid {

struct IslandCase {
  /// At the intact grid's voltages and dispatch.
  IslandCase(const Grid& whole, const PowerFlow& intact, const std::vector<int>& members,
             const std::vector<bool>& opened);

  /// Its load and its losses before the split.
  double demand_mw() const;

  Grid grid;
  std::vector<int> buses;  ///< Positions in the whole grid.
  std::vector<int> branches;
  std::vector<int> generators;
  double export_mw = 0;                ///< Over the opened branches.
  std::vector<double> voltage_excess;  ///< How far the intact grid was beyond each limit.
  std::vector<double> loading_excess;
};

/// Beyond this, a violation is real and not rounding.
inline constexpr double kVoltageTolerance = 1e-4;
inline constexpr double kPowerTolerance = 1e-2;
/// An inherited violation may worsen by this much, in p.u. or as a share of the rating.
inline constexpr double kInheritedGrace = 0.005;

inline double apparent_mva(const BranchFlow& flow) {
  return std::max(std::hypot(flow.from_mw, flow.from_mvar), std::hypot(flow.to_mw, flow.to_mvar));
}

/// Takes `mw` off the generators, or adds it if negative, in proportion to the room that each has.
void rebalance(Grid& grid, double mw);

/// The equations of an island with a running generator. The largest plant holds the angle and its
/// voltage, and all share the slack by capacity.
std::vector<AcBus> island_buses(const Grid& grid);

/// Whether no voltage has leapt, as it does when Newton's method lands on a collapsed solution.
bool stays_near(const std::vector<AcBus>& before, const std::vector<AcBus>& after);

/// Solves by steps from a state that is not a solution: what the state lacks is first lent to each
/// bus, and then taken away little by little. False leaves the buses as they were.
bool solve_by_steps(Newton& newton, std::vector<AcBus>& buses);

/// Its extremes, and its voltage and loading violations.
Condition condition_of(const IslandCase& island, const PowerFlow& flow);

}  // namespace regrid
