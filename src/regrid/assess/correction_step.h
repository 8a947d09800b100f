// One linear program around an AC solution. Its columns are the operator's controls. Its rows are
// the limits that a step would break, added as they are met, each from one transposed solve with
// the Jacobian. Every row is soft: breaking a limit costs more than shedding load, which costs more
// than moving generation. Within what the intact grid had, a violation costs less than shedding.
#pragma once

#include <vector>

#include "regrid/assess/island_case.h"

namespace regrid {

inline constexpr double kShedCost = 1000;  ///< For a MW, where moving a generator by a MW costs 1.
inline constexpr double kVoltageCost = 1e7;  ///< For a p.u. beyond a limit.
inline constexpr double kLoadingCost = 2e4;  ///< For an MVA.
inline constexpr double kInheritedRate =
    1e-3;  ///< The share of those two that an inherited one costs.

struct OperatingPoint {
  Grid grid;  ///< With the dispatch and the load that is left.
  std::vector<AcBus> buses;
  /// Power that each bus is still being lent in order to be a solution; empty once there is none.
  std::vector<Complex> lent;
};

struct StepLimits {
  std::vector<double> shed_weights;     ///< For each bus, at most 1.
  std::vector<double> voltage_allowed;  ///< The inherited excess that is cheap to keep.
  std::vector<double> loading_allowed;
  bool may_trip = false;
  /// On the cost of voltage and reactive moves. A large island that must shed could otherwise
  /// move every set-point to trim its losses, for a gain far below the model's error.
  double reluctance = 1;
  double reach = 1;  ///< Shrinks the moves that are not forced, so that the steps settle.
};

struct CorrectionStep {
  std::vector<double> generator_mw;
  std::vector<double> below_minimum_mw;  ///< What it would take off beyond a minimum output.
  std::vector<double> shed_mw;
  std::vector<double> held_voltage;
  std::vector<double> reactive;   ///< Of a bus at a reactive limit, per unit.
  std::vector<BusPair> response;  ///< Of the unknowns, to all this and to the end of the loan.
};

/// Empty if the point is singular or the program fails.
std::optional<CorrectionStep> find_step(const IslandCase& island, const OperatingPoint& point,
                                        const StepLimits& limits, Newton& newton);

}  // namespace regrid
