// One linear program around an AC solution. Its columns are the operator's controls. Its rows are
// the limits that a step would break, added as they are met, each from one transposed solve with
// the Jacobian. Every row is soft: breaking a limit costs more than shedding load, which costs more
// than moving generation. Within what the intact grid had, a violation costs less than shedding.
#pragma once

#include <vector>

#include "regrid/assess/operating_point.h"

namespace regrid {

inline constexpr double kShedCost = 1000;  ///< For a MW, where moving a generator by a MW costs 1.
inline constexpr double kVoltageCost = 1e7;  ///< For a p.u. beyond a limit.
inline constexpr double kLoadingCost = 2e4;  ///< For an MVA.
/// The share of those two that an inherited violation costs.
inline constexpr double kInheritedRate = 1e-3;
/// For a Mvar. A file does not say whether a shunt can be switched, so that is the last resort.
inline constexpr double kShuntCost = 10 * kShedCost;

struct StepLimits {
  std::vector<double> shed_weights;     ///< For each bus, at most 1.
  std::vector<double> voltage_allowed;  ///< The inherited excess that is cheap to keep.
  std::vector<double> loading_allowed;
  bool may_trip = false;
  bool may_switch_shunts = false;
  /// On the cost of voltage and reactive moves. A large island that must shed could otherwise
  /// move every set-point to trim its losses, for a gain far below the model's error.
  double reluctance = 1;
  double reach = 1;    ///< Shrinks the moves that are not forced, so that the steps settle.
  int row_rounds = 0;  ///< How often rows are added for the limits that the step would break.
};

/// The limits that bound a step and the controls that it moved. The next program starts with them.
struct WorkingSet {
  std::vector<int> limits;
  std::vector<bool> controls;
};

/// Empty if the point is singular or the program fails.
std::optional<CorrectionStep> find_step(const IslandCase& island, const OperatingPoint& point,
                                        const StepLimits& limits, WorkingSet& working,
                                        Newton& newton);

}  // namespace regrid
