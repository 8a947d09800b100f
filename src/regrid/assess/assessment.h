// What an island is like once it stands alone. Positions refer to the tables of the whole grid.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "regrid/grid/grid.h"
#include "regrid/powerflow/power_flow.h"

namespace regrid {

struct AssessOptions {
  double rocof_limit_hz_s = 1;
  bool correct = true;  ///< Work out the corrective action.
  /// What a MW shed at a bus counts for; 1 where not given. Dearer load is shed later.
  std::map<BusId, double> priorities;
};

struct Action {
  enum class Kind { trip, redispatch, set_voltage, shed, switch_off_shunt };

  Kind kind = Kind::shed;
  int bus = 0;
  int generator = -1;  ///< For a trip or a redispatch.
  double before = 0;   ///< MW of output or of load; p.u. for set_voltage; a shunt's Mvar at 1 p.u.
  double after = 0;
};

struct Violation {
  enum class Kind { voltage, loading, active_output, reactive_output };

  Kind kind = Kind::voltage;
  int position = 0;  ///< Of the branch for a loading, else of the bus.
  double value = 0;  ///< p.u., MVA, MW or Mvar.
  double limit = 0;
  bool inherited = false;  ///< The intact grid had it, and it is hardly worse now.
};

/// The extremes of a solved island.
struct Condition {
  double lowest_voltage_pu = 0;
  double highest_voltage_pu = 0;
  double highest_loading = 0;  ///< As a share of the rating; 0 if no branch has one.
  std::vector<Violation> violations;
};

/// An operating point, confirmed by an AC power flow with reactive limits enforced.
struct Correction {
  std::vector<Action> actions;
  double shed_mw = 0;
  double reserve_mw = 0;
  Condition condition;
  Grid grid;  ///< The island as a case of its own, at this point.
  PowerFlow flow;
};

struct Island {
  std::vector<int> buses;
  std::vector<int> branches;  ///< The closed ones, in the order of the correction's grid.
  double load_mw = 0;
  double capacity_mw = 0;
  double load_mvar = 0;
  double capacity_mvar = 0;
  bool self_sufficient = false;  ///< Capacity exceeds demand in MW and in Mvar.
  /// Its AC power flow converges with generation rebalanced and no limits enforced.
  bool flow_converged = false;
  std::optional<Condition> rebalanced;  ///< In that flow.

  double mismatch_mw = 0;  ///< Generation less demand at the moment of separation.
  double inertia_mws = 0;
  double rocof_hz_s = 0;  ///< The initial rate of change of frequency.
  bool rocof_within_limit = true;

  bool corrected = false;                ///< A corrective action was sought.
  std::optional<Correction> correction;  ///< Empty if none brings the island to a solution.

  /// After the correction, or else after rebalancing; null if it has neither.
  const Condition* final_condition() const {
    return correction ? &correction->condition : rebalanced ? &*rebalanced : nullptr;
  }

  /// It runs with no load shed and no violation of its own making.
  bool within_limits() const {
    if (!correction || correction->shed_mw > 0) return false;
    for (const Violation& violation : correction->condition.violations) {
      if (!violation.inherited) return false;
    }
    return true;
  }
};

}  // namespace regrid
